package org.diffeoj.files;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.diffeoj.InputException;

/** One-line messages for files that cannot be read or written. */
public final class FileErrors {
  private FileErrors() {}

  /** A write that failed on the way, as on a full disk. */
  public static UncheckedIOException writing(Path file, IOException cause) {
    return new UncheckedIOException(
        "Could not write '"
            + Outputs.destination(file)
            + "': "
            + reason(cause)
            + ". Check that the disk has room, or choose another folder.",
        cause);
  }

  /** A read that failed on the way. */
  public static InputException reading(Path file, IOException cause) {
    return cause instanceof EOFException
        ? truncated(file)
        : new InputException(
            "Cannot read '" + file + "': " + reason(cause) + ". Check the file, or copy it again.",
            cause);
  }

  /** Refuses a path that is not a file with something in it. */
  public static void requireFile(Path file) {
    if (!Files.exists(file)) {
      throw new InputException("The file '" + file + "' does not exist. Check the path.");
    }
    if (Files.isDirectory(file)) {
      throw new InputException("'" + file + "' is a folder. Give the path of a file.");
    }
    if (Files.isRegularFile(file) && file.toFile().length() == 0) {
      throw new InputException("The file '" + file + "' is empty. Save or copy it again.");
    }
  }

  /** Says which file or window a refusal is about. */
  public static InputException about(Object source, InputException refusal) {
    return new InputException(
        "'" + source + "': " + refusal.getMessage(),
        refusal.getCause() == null ? refusal : refusal.getCause());
  }

  public static InputException truncated(Path file) {
    return damaged(file, "it is truncated, or its header claims more than it holds");
  }

  public static InputException damaged(Path file, String how) {
    return new InputException("'" + file + "' is damaged: " + how + ". Save or copy it again.");
  }

  /** An image that may well be sound, in a form that we do not read. */
  public static InputException unsupported(Path file, String form) {
    return new InputException(
        "Cannot read '"
            + file
            + "': "
            + form
            + ". Open it in Fiji (File > Import > Bio-Formats) and use the window, or save it from"
            + " there as TIFF.",
        new UnsupportedOperationException(form));
  }

  /** Whether it is a refusal from {@link #unsupported}. */
  public static boolean isUnsupported(InputException refusal) {
    return refusal.getCause() instanceof UnsupportedOperationException;
  }

  /** The system's own words, without the path that it puts before them. */
  public static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String words = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return words == null ? "input/output error" : words.strip().replaceAll("\\s+", " ");
  }

  /** Refuses pixels that cannot fit into the heap. */
  public static void requireMemory(Object path, double bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > (double) heap) {
      throw tooLittleMemory(
          ("'" + path + "' needs " + (long) Math.ceil(bytes / (1 << 20)) + " MB of memory, but")
              + (" Java has " + (heap >> 20) + " MB. Raise that with JAVA_OPTS=-Xmx..., or in Fiji")
              + " with Edit > Options > Memory & Threads.");
    }
  }

  /** A refusal that counts as running out of memory, and not as bad input. */
  public static InputException tooLittleMemory(String message) {
    return new InputException(message, new OutOfMemoryError());
  }

  /** The file that a header names, which must be there. */
  public static Path requirePart(Path header, String name) {
    String printable = name.replaceAll("[\\p{Cntrl}\\u0085\\u2028\\u2029]", "?");
    File part = header.toAbsolutePath().resolveSibling(".").toFile();
    part = new File(printable).isAbsolute() ? new File(printable) : new File(part, printable);
    if (!part.isFile()) {
      throw new InputException(
          "'"
              + header
              + "' needs the file '"
              + printable
              + "', which is missing. Keep them in one folder, under their own names.");
    }
    return part.toPath().normalize();
  }
}
