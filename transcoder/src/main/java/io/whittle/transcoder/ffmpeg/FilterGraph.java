package io.whittle.transcoder.ffmpeg;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_frame;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersrc_write_frame;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_alloc;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_config;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_free;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_get_filter;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_parse_ptr;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_describe;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import java.util.Locale;
import org.bytedeco.ffmpeg.avfilter.AVFilterContext;
import org.bytedeco.ffmpeg.avfilter.AVFilterGraph;
import org.bytedeco.ffmpeg.avfilter.AVFilterInOut;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** A chain of filters with one input and one output, run on the caller's thread. */
public final class FilterGraph implements AutoCloseable {
  private final AVFilterGraph graph = Ffmpeg.allocated(avfilter_graph_alloc());
  private final AVFilterContext source;
  private final AVFilterContext sink;

  private FilterGraph(String buffer, String input, String chain) {
    String text = "%s@in=%s,%s,%ssink@out".formatted(buffer, input, chain, buffer);
    try {
      graph.nb_threads(1);
      Ffmpeg.check(
          avfilter_graph_parse_ptr(graph, text, (AVFilterInOut) null, (AVFilterInOut) null, null),
          "reading the filters " + text);
      Ffmpeg.check(avfilter_graph_config(graph, null), "joining the filters " + text);
    } catch (RuntimeException failure) {
      avfilter_graph_free(graph);
      throw failure;
    }
    source = avfilter_graph_get_filter(graph, buffer + "@in");
    sink = avfilter_graph_get_filter(graph, buffer + "sink@out");
  }

  /** Filters, written as for the ffmpeg command, for pictures that are like {@code sample}. */
  public static FilterGraph video(Frame sample, AVRational timeBase, String chain) {
    AVFrame frame = sample.raw();
    AVRational aspect = frame.sample_aspect_ratio();
    String input =
        String.format(
            Locale.ROOT,
            "video_size=%dx%d:pix_fmt=%d:time_base=%d/%d:pixel_aspect=%d/%d:colorspace=%d:range=%d",
            frame.width(),
            frame.height(),
            frame.format(),
            timeBase.num(),
            timeBase.den(),
            aspect.num(),
            Math.max(1, aspect.den()),
            frame.colorspace(),
            frame.color_range());
    return new FilterGraph("buffer", input, chain);
  }

  /** Filters for sound that is like {@code sample}. */
  public static FilterGraph sound(Frame sample, AVRational timeBase, String chain) {
    AVFrame frame = sample.raw();
    byte[] layout = new byte[256];
    av_channel_layout_describe(frame.ch_layout(), layout, layout.length);
    String input =
        String.format(
            Locale.ROOT,
            "sample_rate=%d:sample_fmt=%d:time_base=%d/%d:channel_layout='%s'",
            frame.sample_rate(),
            frame.format(),
            timeBase.num(),
            timeBase.den(),
            new String(layout, US_ASCII).trim());
    return new FilterGraph("abuffer", input, chain);
  }

  /** The end of the chain, for the {@code av_buffersink} functions. */
  public AVFilterContext sink() {
    return sink;
  }

  /** The caller still owns the frame. */
  public void send(Frame frame) {
    Ffmpeg.check(av_buffersrc_write_frame(source, frame.raw()), "filtering");
  }

  /** Says that no frame follows, so that the frames held back can be received. */
  public void finish() {
    Ffmpeg.check(av_buffersrc_write_frame(source, null), "filtering");
  }

  /** Replaces the frame's content. False when the filters need a frame, or have ended. */
  public boolean receive(Frame into) {
    av_frame_unref(into.raw());
    return Ffmpeg.received(av_buffersink_get_frame(sink, into.raw()), "filtering");
  }

  @Override
  public void close() {
    avfilter_graph_free(graph);
  }
}
