package org.diffeoj.space;

import java.io.Serializable;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a medical file says of the space that its image lies in.
 *
 * @param code NIfTI's name for the space, such as 4 for MNI; 0 for the scanner's, or none
 * @param itkFactor what ITK multiplies the file's lengths by
 * @param itkCaveat why ITK places the image elsewhere than we do; empty if it does not
 */
public record Space(int code, double itkFactor, String itkCaveat) implements Serializable {
  public static final Space PLAIN = new Space(0, 1, "");

  /** The reverse of {@link #toString}; anything else is plain. */
  public static Space parse(@Nullable String text) {
    Matcher parts =
        Pattern.compile("(\\d{1,4}) (1\\.0|0\\.001|1000\\.0)(?: (.*))?")
            .matcher(String.valueOf(text));
    return parts.matches()
        ? new Space(
            Integer.parseInt(parts.group(1)),
            Double.parseDouble(parts.group(2)),
            Objects.requireNonNullElse(parts.group(3), ""))
        : PLAIN;
  }

  @Override
  public String toString() {
    return (code + " " + itkFactor + " " + itkCaveat).strip();
  }
}
