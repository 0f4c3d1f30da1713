package io.whittle.proxy.admin;

/** Ends a call with a status and a JSON body that holds the message. */
final class ApiError extends RuntimeException {
  private final int status;

  ApiError(int status, String message) {
    super(message);
    this.status = status;
  }

  int status() {
    return status;
  }
}
