package io.whittle.placement.problem;

/** A problem file that cannot be used. The message names the field. */
public final class ProblemException extends RuntimeException {
  ProblemException(String message) {
    super(message);
  }
}
