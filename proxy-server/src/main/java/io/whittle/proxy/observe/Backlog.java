package io.whittle.proxy.observe;

import java.util.ArrayList;
import java.util.List;

/**
 * Visits that wait to be written: bounded in number and in text, so a slow disk costs no memory.
 */
final class Backlog {
  private static final int MOST_CHARACTERS = 16 << 20;

  /** What a visit weighs besides its URL and User-Agent. */
  private static final int OVERHEAD = 200;

  private List<Visit> visits = new ArrayList<>();
  private int characters;

  /** False when there is no room. */
  synchronized boolean offer(Visit visit) {
    if (characters >= MOST_CHARACTERS) {
      return false;
    }
    String userAgent = visit.entry().userAgent();
    characters +=
        OVERHEAD + visit.entry().url().length() + (userAgent == null ? 0 : userAgent.length());
    return visits.add(visit);
  }

  synchronized List<Visit> take() {
    List<Visit> taken = visits;
    visits = new ArrayList<>(taken.size());
    characters = 0;
    return taken;
  }
}
