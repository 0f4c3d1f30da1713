package io.whittle.transcoder.picture;

import io.whittle.config.PictureVersion;
import io.whittle.config.PictureVersion.Format;
import io.whittle.config.Reason;
import io.whittle.transcoder.picture.format.Avif;
import io.whittle.transcoder.picture.format.Jpeg;
import io.whittle.transcoder.picture.format.Webp;
import io.whittle.transcoder.picture.header.PictureHeader;
import io.whittle.transcoder.picture.header.PictureHeader.Coding;
import io.whittle.transcoder.picture.header.Size;
import io.whittle.transcoder.task.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Chooses the format and the size. Pure.
 *
 * @param natural the size at which a browser lays out the original
 * @param avifAffordable whether there is time for AVIF where another format would do
 */
record Planner(PictureHeader header, Size natural, PictureVersion target, boolean avifAffordable) {
  /** No side is shrunk below this, and a thinner picture is never coded with loss. */
  static final int LEAST_SIDE = 16;

  /** Below this, AVIF's larger header eats its gain. */
  private static final long AVIF_LEAST_PIXELS = 40_000;

  /** Above this, three trial encodes take too much of a client's wait. */
  private static final long AVIF_MOST_PIXELS = 1_000_000;

  /** Lossless coding and resizing with alpha take some 30 bytes of memory a pixel. */
  private static final long MOST_EXACT_PIXELS = 25_000_000;

  /** At one SSIM, bytes grow more slowly than pixels, as a larger picture is smoother. */
  private static final double BYTES_EXPONENT = 0.75;

  Plan plan(Look look) {
    Plan plan = choose(look);
    if ((plan.lossless() || look.transparent()) && header.stored().pixels() > MOST_EXACT_PIXELS) {
      throw new Refusal(
          Reason.TOO_LARGE, "a graphic or a cut-out that measures " + header.stored());
    }
    return plan;
  }

  private Plan choose(Look look) {
    if (!look.graphic() && header.stored().shortSide() >= LEAST_SIDE) {
      return smallestLossy(fitted(), look.transparent(), Set.of(Format.values()))
          .or(() -> lossless(target.keepLayout() ? header.upright() : fitted()))
          .orElseThrow(Planner::noFormat);
    }
    // Text and line art are not resized: that blurs them, and seldom makes them smaller.
    if (header.coding() == Coding.FULL_COLOUR) {
      throw new Refusal(Reason.WOULD_LOSE, "text or line art with colour at full resolution");
    }
    if (header.stored().shortSide() < LEAST_SIDE && header.coding() != Coding.LOSSLESS) {
      throw new Refusal(Reason.ALREADY_SMALL, "the picture measures " + header.stored());
    }
    return lossless(header.upright())
        .or(
            () ->
                smallestLossy(
                    header.upright(), look.transparent(), Set.of(Format.JPEG, Format.WEBP)))
        .orElseThrow(Planner::noFormat);
  }

  /** The size that the device needs, which is never more than the source has. */
  Size fitted() {
    Size source = header.upright();

    double least = (double) LEAST_SIDE * natural.width() / natural.shortSide();
    int width = (int) Math.ceil(Math.max(target.width(), least));
    if (width >= source.width()) {
      return source;
    }
    long height = Math.round((double) natural.height() * width / natural.width());
    return new Size(width, (int) Math.min(height, source.height()));
  }

  private Optional<Plan> smallestLossy(Size wanted, boolean transparent, Set<Format> among) {
    List<Plan> plans = new ArrayList<>();
    if (!transparent && wanted.longSide() <= Jpeg.MOST_SIDE) {
      plans.add(new Plan(Format.JPEG, false, wanted, target.keepLayout() ? natural : wanted));
    }
    // The other formats have no density tag that browsers honour.
    Size size = target.keepLayout() ? header.upright() : wanted;
    if (size.longSide() <= Webp.MOST_SIDE) {
      plans.add(new Plan(Format.WEBP, false, size, size));
    }
    if (!transparent && suitsAvif(size)) {
      plans.add(new Plan(Format.AVIF, false, size, size));
    }
    plans.removeIf(plan -> !among.contains(plan.format()) || !allowed(plan));
    if (plans.size() > 1 && !avifPays(size)) {
      plans.removeIf(plan -> plan.format() == Format.AVIF);
    }
    return plans.stream().min(Comparator.comparingDouble(Planner::expectedBytes));
  }

  private Optional<Plan> lossless(Size size) {
    if (header.coding() != Coding.LOSSLESS) {
      return Optional.empty();
    }
    Optional<Plan> plan =
        Stream.of(Format.WEBP, Format.PNG)
            .filter(format -> format == Format.PNG || size.longSide() <= Webp.MOST_SIDE)
            .map(format -> new Plan(format, true, size, size))
            .filter(this::allowed)
            .findFirst();
    return Optional.of(plan.orElseThrow(Planner::noFormat));
  }

  private boolean allowed(Plan plan) {
    return target.formats().contains(plan.format())
        && (!target.keepLayout() || plan.natural().equals(natural));
  }

  private boolean suitsAvif(Size size) {
    return header.profile() == null
        && size.shortSide() >= Avif.LEAST_SIDE
        && size.longSide() <= Avif.MOST_SIDE;
  }

  /** An operator who fixes the quality has asked for one quick encode. */
  private boolean avifPays(Size size) {
    return avifAffordable
        && target.fixedQuality() == 0
        && size.pixels() >= AVIF_LEAST_PIXELS
        && size.pixels() <= AVIF_MOST_PIXELS;
  }

  private static double expectedBytes(Plan plan) {
    double againstJpeg =
        switch (plan.format()) {
          case AVIF -> 0.65;
          case WEBP -> 0.9;
          case JPEG, PNG -> 1;
        };
    return againstJpeg * Math.pow((double) plan.size().pixels(), BYTES_EXPONENT);
  }

  private static Refusal noFormat() {
    return new Refusal(Reason.WOULD_LOSE, "the client takes no format that can hold this picture");
  }
}
