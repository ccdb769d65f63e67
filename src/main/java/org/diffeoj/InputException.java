package org.diffeoj;

/**
 * The caller's images, files or options cannot be used. The message is one line, fit to show to a
 * user: it names what was received and what to do about it.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Reports bad input. */
  public InputException(String message) {
    super(message);
  }

  /** Reports bad input that surfaced as another exception. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
