package io.whittle.config;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Why a client did not get an adapted response. The tokens appear in headers, logs and metrics. */
public enum Reason {
  NO_TRANSFORM(false, "The request or the response says no-transform."),
  ATTACHMENT(false, "The response is a download (Content-Disposition: attachment)."),
  BYPASS(false, "A rule exempts this URL."),
  UNSUPPORTED(true, "Whittle does not adapt this type, codec or feature."),
  NOT_SMALLER(true, "Adapting saves less than 5%."),
  ALREADY_SMALL(true, "The source is already within what the profile asks for."),
  TOO_LARGE(true, "The source is past a limit."),
  CORRUPT(true, "The source is damaged or cut off."),
  COLOUR(true, "The colours could not be kept as they are."),
  WOULD_LOSE(true, "Adapting would lose something: animation, transparency, a track, sharp text."),
  ENCRYPTED(true, "The source is encrypted."),
  LATE(false, "The version was not ready in time. The work goes on for the next client."),
  PREPARING(false, "The version is being made in the background."),
  UNPOPULAR(false, "The file is not likely to be asked for again, so no version is made."),
  PLAYBACK(false, "This playback began with this version, and stays with it."),
  PARTIAL(false, "Only a range was fetched, and adapting needs the whole file."),
  OVERLOADED(false, "More transcodes wait than the workers can do in time."),
  WORKER_FAILED(false, "The worker crashed, ran out of memory or passed its deadline."),
  DISK_FAILED(false, "The cache directory could not be written or read."),
  DENIED(false, "An access setting refuses the request, or it lacks proxy credentials."),
  BAD_REQUEST(false, "The request is malformed, too slow or past a limit."),
  ORIGIN_FAILED(false, "The origin or the parent could not be reached, or broke off."),
  NOT_CACHED(false, "The request says only-if-cached, and nothing usable is stored.");

  private final String token = name().toLowerCase(Locale.ROOT).replace('_', '-');
  private final boolean lasting;
  private final String meaning;

  Reason(boolean lasting, String meaning) {
    this.lasting = lasting;
    this.meaning = meaning;
  }

  public static Optional<Reason> of(String token) {
    return Arrays.stream(values()).filter(reason -> reason.token.equals(token)).findFirst();
  }

  public String token() {
    return token;
  }

  /** Whether the same body would give the same result again, so the work need not be retried. */
  public boolean lasting() {
    return lasting;
  }

  /** One sentence for an operator. */
  public String meaning() {
    return meaning;
  }
}
