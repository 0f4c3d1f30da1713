package io.whittle.proxy.device;

import io.whittle.config.Profile;
import java.util.regex.Pattern;

/**
 * Sorts User-Agent values into phones, tablets and the rest. Browsers have frozen these strings
 * around a few tokens, so a database of models would add nothing that a profile could use.
 */
final class UserAgents {
  /** Large screens that run Android, and the program that saves its downloads. */
  private static final Pattern UNTOUCHED =
      Pattern.compile("\\bTV\\b|(Smart|Google|Android|Hbb)TV|BRAVIA|CrKey|; AFT|DownloadManager");

  private static final Pattern TABLET = Pattern.compile("iPad|Tablet(?! PC)|Kindle");
  private static final Pattern PHONE = Pattern.compile("Mobi|iPhone|iPod|Opera Mini");

  private UserAgents() {}

  /** The name of a built-in profile. */
  static String profile(String userAgent) {
    if (UNTOUCHED.matcher(userAgent).find()) {
      return Profile.ORIGINAL;
    }
    // An iPad says Mobile too, so tablets come first.
    if (TABLET.matcher(userAgent).find()) {
      return "tablet";
    }
    if (PHONE.matcher(userAgent).find()) {
      return "phone";
    }
    // A tablet's browser leaves Mobile out. So do apps, for which the larger size is the safe one.
    return userAgent.contains("Android") ? "tablet" : Profile.ORIGINAL;
  }
}
