package io.whittle.cache.http;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The three date formats of RFC 9110, section 5.6.7, read without regard to case. */
public final class HttpDate {
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final String TIME = "(?<hour>\\d\\d):(?<minute>\\d\\d):(?<second>\\d\\d)";
  private static final List<Pattern> FORMATS =
      Stream.of(
              "[a-z]{3}, (?<day>\\d\\d?) (?<month>[a-z]{3}) (?<year>\\d{4}) " + TIME + " gmt",
              "[a-z]{6,9}, (?<day>\\d\\d)-(?<month>[a-z]{3})-(?<year>\\d\\d) " + TIME + " gmt",
              "[a-z]{3} (?<month>[a-z]{3})  ?(?<day>\\d\\d?) " + TIME + " (?<year>\\d{4})")
          .map(Pattern::compile)
          .toList();
  private static final DateTimeFormatter PREFERRED =
      DateTimeFormatter.ofPattern("EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);

  private HttpDate() {}

  public static String format(long epochMillis) {
    return PREFERRED.format(Instant.ofEpochMilli(epochMillis));
  }

  /**
   * Milliseconds since the epoch, or empty when the text is missing or no date.
   *
   * @param nowMillis settles the century of a two-digit year
   */
  public static OptionalLong parse(@Nullable String text, long nowMillis) {
    if (text == null) {
      return OptionalLong.empty();
    }
    String lower = text.strip().toLowerCase(Locale.ROOT);
    for (Pattern format : FORMATS) {
      Matcher date = format.matcher(lower);
      if (date.matches()) {
        return millis(date, nowMillis);
      }
    }
    return OptionalLong.empty();
  }

  private static OptionalLong millis(Matcher date, long nowMillis) {
    int month = MONTHS.indexOf(date.group("month"));
    if (month % 3 != 0) {
      return OptionalLong.empty();
    }
    int year = number(date, "year");
    if (date.group("year").length() == 2) {
      int latest = Instant.ofEpochMilli(nowMillis).atZone(ZoneOffset.UTC).getYear() + 50;
      year = latest - Math.floorMod(latest - year, 100);
    }
    try {
      int second = number(date, "second");
      LocalDateTime time =
          LocalDateTime.of(
              year,
              month / 3 + 1,
              number(date, "day"),
              number(date, "hour"),
              number(date, "minute"),
              second == 60 ? 59 : second);
      return OptionalLong.of(time.toEpochSecond(ZoneOffset.UTC) * 1000);
    } catch (DateTimeException impossible) {
      return OptionalLong.empty();
    }
  }

  private static int number(Matcher date, String group) {
    return Integer.parseInt(date.group(group));
  }
}
