package io.whittle.transcoder.picture;

import io.whittle.config.PictureVersion;
import io.whittle.config.Reason;
import io.whittle.config.Rendition;
import io.whittle.transcoder.PictureNotes;
import io.whittle.transcoder.picture.format.Tags;
import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.picture.header.Size;
import io.whittle.transcoder.task.Refusal;
import io.whittle.transcoder.task.Task;
import java.util.Optional;

/** One picture to make: the task, and what is known of its input before it is decoded. */
record Assignment(PictureVersion target, Task task, PictureHeader header) {
  /** The notes of the version that is the input, or nothing when the input is the original. */
  Optional<PictureNotes> sourceNotes() {
    return Optional.ofNullable(task.source())
        .map(
            source ->
                PictureNotes.parse(source.notes())
                    .orElseThrow(() -> new Refusal(Reason.UNSUPPORTED, "not a usable source")));
  }

  /** The size at which a browser lays out the original. */
  Size natural() {
    return sourceNotes()
        .map(notes -> new Size(notes.naturalWidth(), notes.naturalHeight()))
        .orElse(header.natural());
  }

  String sourceName() {
    return header.stored() + "+" + lossySteps();
  }

  Optional<Analysis> earlierAnalysis() {
    return Analysis.parse(task.analysis(), sourceName());
  }

  /**
   * An earlier analysis settles the format, so that the same picture comes out whatever the load.
   */
  Planner planner() {
    boolean avifAffordable =
        earlierAnalysis()
            .map(analysis -> analysis.format() == PictureVersion.Format.AVIF)
            .orElse(!task.hurried() && task.source() == null);
    return new Planner(header, natural(), target, avifAffordable);
  }

  Tags tags(Plan plan) {
    return new Tags(plan.size(), plan.natural(), header.profile());
  }

  Rendition rendition(Plan plan, String notes) {
    return new Rendition(
        plan.label(),
        plan.format().contentType(),
        plan.size().width(),
        plan.size().height(),
        0,
        lossySteps() + (plan.lossless() ? 0 : 1),
        notes);
  }

  private int lossySteps() {
    Rendition source = task.source();
    return source == null ? 0 : source.lossySteps();
  }
}
