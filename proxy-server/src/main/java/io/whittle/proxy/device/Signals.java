package io.whittle.proxy.device;

import io.whittle.cache.http.Fields;
import java.util.Arrays;

/** The request fields that say something about a device. One that is missing is empty. */
record Signals(
    String profile,
    String userAgent,
    String accept,
    String acceptEncoding,
    String saveData,
    String ect,
    String downlink,
    String mobile,
    String width,
    String viewportWidth,
    String dpr) {

  private static final String[] NAMES = {
    "Whittle-Profile",
    "User-Agent",
    "Accept",
    "Accept-Encoding",
    "Save-Data",
    "ECT",
    "Downlink",
    "Sec-CH-UA-Mobile",
    "Sec-CH-Width",
    "Sec-CH-Viewport-Width",
    "Sec-CH-DPR"
  };

  /** One pass over the fields, since this runs for every hit. */
  static Signals of(Fields fields) {
    String[] found = new String[NAMES.length];
    Arrays.fill(found, "");
    for (int line = 0; line < fields.size(); line++) {
      int index = indexOf(fields.name(line));
      if (index >= 0) {
        String value = fields.value(line);
        found[index] = found[index].isEmpty() ? value : found[index] + ", " + value;
      }
    }
    return new Signals(
        found[0], found[1], found[2], found[3], found[4], found[5], found[6], found[7], found[8],
        found[9], found[10]);
  }

  private static int indexOf(String name) {
    for (int i = 0; i < NAMES.length; i++) {
      String known = NAMES[i];
      if (known.length() == name.length() && (known.equals(name) || known.equalsIgnoreCase(name))) {
        return i;
      }
    }
    return -1;
  }

  int characters() {
    return profile.length()
        + userAgent.length()
        + accept.length()
        + acceptEncoding.length()
        + saveData.length()
        + ect.length()
        + downlink.length()
        + mobile.length()
        + width.length()
        + viewportWidth.length()
        + dpr.length();
  }
}
