package io.whittle.transcoder.picture.format;

import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_ICC_PROFILE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB24;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGBA;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_new_side_data;

import io.whittle.transcoder.ffmpeg.Ffmpeg;
import io.whittle.transcoder.ffmpeg.Frame;
import java.util.Map;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.jspecify.annotations.Nullable;

/** PNG, for a client that takes no WebP and for a picture that is too long for it. */
public final class Png {
  private Png() {}

  public static int pixelFormat(boolean transparent) {
    return transparent ? AV_PIX_FMT_RGBA : AV_PIX_FMT_RGB24;
  }

  public static byte[] encode(Frame picture, byte @Nullable [] profile) {
    if (profile != null) {
      AVFrameSideData attached =
          av_frame_new_side_data(picture.raw(), AV_FRAME_DATA_ICC_PROFILE, profile.length);
      Ffmpeg.allocated(attached).data().put(profile);
    }
    return Stills.encode("png", picture, context -> {}, Map.of("pred", "mixed"));
  }
}
