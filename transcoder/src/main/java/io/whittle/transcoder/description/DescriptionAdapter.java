package io.whittle.transcoder.description;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.whittle.config.DescriptionVersion;
import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import io.whittle.transcoder.task.Adapter;
import io.whittle.transcoder.task.Output;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Makes a playlist, a manifest or a digital item fit one class of device. */
public final class DescriptionAdapter implements Adapter<DescriptionVersion> {
  private static final Pattern PLAYLIST = Pattern.compile("(\357\273\277)?\\s*#EXTM3U");

  @Override
  public Output adapt(DescriptionVersion target, Task task) throws IOException {
    byte[] original = Files.readAllBytes(task.input());
    Files.write(task.output(), adapt(original, target, task.limits().descriptionDepth()));
    // The empty content type keeps the origin's, with its charset.
    String label = target.shortSide() + "p-description";
    return Output.unanalysed(new Rendition(label, "", 0, 0, 0, 0, ""));
  }

  static byte[] adapt(byte[] original, DescriptionVersion target, int maxDepth) {
    String head = new String(original, 0, Math.min(original.length, 64), ISO_8859_1);
    byte[] adapted =
        PLAYLIST.matcher(head).lookingAt()
            ? HlsPlaylist.trim(original, target.shortSide())
            : adapt(XmlDocument.parse(original, maxDepth), target);
    if (Arrays.equals(adapted, original)) {
      throw new Refusal(Reason.ALREADY_SMALL, "nothing in the description has to change");
    }
    return adapted;
  }

  private static byte[] adapt(XmlDocument document, DescriptionVersion target) {
    if (!document.root().all("Signature").isEmpty()) {
      throw new Refusal(Reason.WOULD_LOSE, "a change would break the document's signature");
    }
    return switch (document.root().name()) {
      case "MPD" -> DashManifest.trim(document, target.shortSide());
      case "DIDL" -> DigitalItem.adapt(document, target);
      default -> throw new Refusal(Reason.UNSUPPORTED, "the root element is not MPD or DIDL");
    };
  }
}
