package io.whittle.proxy.device;

/** What decided a device's profile, in order of precedence. */
public enum Basis {
  DOWNSTREAM("another Whittle, which names the version that it wants"),
  HEADER("the Whittle-Profile request header"),
  RULE("a rule of this proxy's operator"),
  CHOICE("the choice made on this page"),
  NETWORK("the browser's data saver or network hints"),
  USER_AGENT("the browser's User-Agent");

  private final String phrase;

  Basis(String phrase) {
    this.phrase = phrase;
  }

  /** How the set-up page names it. */
  public String phrase() {
    return phrase;
  }
}
