package io.whittle.simulator.cache;

import io.whittle.config.value.ByteSize;
import io.whittle.simulator.report.Figures;
import java.util.List;

/** The size of a simulated cache: bytes, or a share of all that the workload asks for. */
public sealed interface CacheSize {
  /** Reads sizes such as {@code 2000000}, {@code 10GB} and {@code 4%}. */
  static CacheSize parse(String text) {
    String size = text.strip();
    if (size.matches("0\\d.*")) {
      throw new IllegalArgumentException(
          "\"" + size + "\" is not a size; commas separate sizes, so write 2000000 or 2MB");
    } else if (size.matches("\\d{1,18}")) {
      return new Fixed(Long.parseLong(size));
    } else if (size.matches("\\d{0,3}\\.?\\d{1,9} ?%")) {
      return new Percent(Double.parseDouble(size.replace("%", "")));
    }
    return new Fixed(ByteSize.parse(size).bytes());
  }

  static List<CacheSize> parseAll(List<String> texts) {
    if (texts.isEmpty()) {
      throw new IllegalArgumentException("name at least one cache size");
    }
    return texts.stream().map(CacheSize::parse).distinct().toList();
  }

  /** The size in bytes, where {@code whole} is 100%. */
  long bytes(long whole);

  String label();

  /** A number of bytes. */
  record Fixed(long value) implements CacheSize {
    @Override
    public long bytes(long whole) {
      return value;
    }

    /** Rounded only where that loses nothing, so that no two sizes look alike. */
    @Override
    public String label() {
      String rounded = Figures.bytes(value);
      return ByteSize.parse(rounded).bytes() == value ? rounded : Figures.count(value) + " B";
    }
  }

  /** A percentage. */
  record Percent(double value) implements CacheSize {
    @Override
    public long bytes(long whole) {
      return Math.round((double) whole * value / 100);
    }

    @Override
    public String label() {
      return Figures.brief(value) + "%";
    }
  }
}
