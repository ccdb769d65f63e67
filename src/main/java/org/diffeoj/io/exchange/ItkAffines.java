package org.diffeoj.io.exchange;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.io.hdf5.Hdf5File.ItkTransform;
import org.diffeoj.space.Affine;

/**
 * ITK's files of linear transforms: text (.txt, .tfm), and MATLAB's version 4 (.mat), which ANTs
 * writes.
 */
final class ItkAffines {
  private static final int LONGEST = 1 << 20;
  private static final Pattern NAME =
      Pattern.compile("(\\w+?)(?:[23]D)?Transform(?:Base)?_(?:double|float)_([23])_\\2");

  private ItkAffines() {}

  static boolean recognises(Path file, byte[] start) {
    return FileNames.extension(file).equals(".mat") || isText(start);
  }

  /** From ITK's position in the fixed image to that in the moving one. */
  static Affine read(Path file, int dimensions) throws IOException {
    if (Files.size(file) > LONGEST) {
      throw new InputException(
          "'"
              + file
              + "' is too long for a linear transform. Have ITK write it as a displacement field.");
    }
    byte[] bytes = Files.readAllBytes(file);
    List<ItkTransform> entries = isText(bytes) ? ofText(bytes) : ofMatlab(file, bytes);
    if (entries.isEmpty()) {
      throw FileErrors.damaged(file, "it holds no transform");
    }
    if (entries.stream().allMatch(entry -> entry.name().startsWith("Composite"))) {
      throw new InputException(
          "'"
              + file
              + "' holds a composite transform without its parts. Have ITK write it as .tfm, or as a displacement field.");
    }
    // The last of a composite comes first.
    Affine map = Affine.identity(dimensions);
    for (ItkTransform entry : entries) {
      map = entry.name().startsWith("Composite") ? map : affine(file, entry, dimensions).then(map);
    }
    return invertible(file, map);
  }

  static Affine invertible(Path file, Affine map) {
    if (!(Math.abs(map.determinant()) > 0)
        || !DoubleStream.concat(Arrays.stream(map.matrix()), Arrays.stream(map.shift()))
            .allMatch(Double::isFinite)) {
      throw FileErrors.damaged(file, "its transform has no inverse");
    }
    return map;
  }

  static void write(Affine map, Path file) throws IOException {
    int d = map.dimensions();
    String name = "AffineTransform_double_" + d + "_" + d;
    if (!FileNames.extension(file).equals(".mat")) {
      Files.writeString(
          file,
          "#Insight Transform File V1.0\n#Transform 0\nTransform: "
              + name
              + "\nParameters: "
              + words(parameters(map))
              + "\nFixedParameters: "
              + words(new double[d])
              + "\n");
      return;
    }
    ByteBuffer out = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
    for (Map.Entry<String, double[]> variable :
        List.of(Map.entry(name, parameters(map)), Map.entry("fixed", new double[d]))) {
      out.putInt(0)
          .putInt(variable.getValue().length)
          .putInt(1)
          .putInt(0)
          .putInt(variable.getKey().length() + 1);
      out.put(variable.getKey().getBytes(StandardCharsets.US_ASCII)).put((byte) 0);
      Arrays.stream(variable.getValue()).forEach(out::putDouble);
    }
    Files.write(file, Arrays.copyOf(out.array(), out.position()));
  }

  static double[] parameters(Affine map) {
    return DoubleStream.concat(Arrays.stream(map.matrix()), Arrays.stream(map.shift())).toArray();
  }

  static String words(double... numbers) {
    return Arrays.stream(numbers).mapToObj(Double::toString).collect(Collectors.joining(" "));
  }

  private static boolean isText(byte[] start) {
    return new String(start, 0, Math.min(start.length, 32), StandardCharsets.ISO_8859_1)
        .contains("#Insight Transform File");
  }

  private static List<ItkTransform> ofText(byte[] bytes) {
    List<ItkTransform> entries = new ArrayList<>();
    String[] parts = new String(bytes, StandardCharsets.ISO_8859_1).split("(?m)^Transform: *", -1);
    for (String part : Arrays.copyOfRange(parts, 1, parts.length)) {
      entries.add(
          new ItkTransform(
              part.split("\\s", 2)[0],
              numbersAfter("Parameters", part),
              numbersAfter("FixedParameters", part)));
    }
    return entries;
  }

  private static double[] numbersAfter(String key, String text) {
    Matcher line = Pattern.compile("(?m)^" + key + ":(.*)").matcher(text);
    return Pattern.compile("\\S+")
        .matcher(line.find() ? line.group(1) : "")
        .results()
        .mapToDouble(word -> Calibrations.number(word.group(), Double.NaN))
        .toArray();
  }

  /** Each transform is two variables: its parameters under its name, and the fixed ones. */
  private static List<ItkTransform> ofMatlab(Path file, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    List<ItkTransform> entries = new ArrayList<>();
    ItkTransform open = null;
    while (in.remaining() >= 20) {
      int type = in.getInt();
      long count = (long) in.getInt() * in.getInt();
      int imaginary = in.getInt();
      int letters = in.getInt();
      if ((type != 0 && type != 10)
          || imaginary != 0
          || letters < 1
          || count < 0
          || letters + (double) count * (type == 0 ? 8 : 4) > in.remaining()) {
        throw new InputException(
            "'"
                + file
                + "' is not a transform of ITK or ANTs. One of FSL's or MATLAB's must be converted first.");
      }
      String name = new String(bytes, in.position(), letters - 1, StandardCharsets.ISO_8859_1);
      in.position(in.position() + letters);
      double[] values = new double[(int) count];
      Arrays.setAll(values, i -> type == 0 ? in.getDouble() : in.getFloat());
      if (open != null) {
        entries.add(new ItkTransform(open.name(), open.parameters(), values));
      }
      open = open == null ? new ItkTransform(name, values, values) : null;
    }
    return entries;
  }

  static Affine affine(Path file, ItkTransform entry, int d) {
    Matcher name = NAME.matcher(entry.name());
    String kind = name.matches() ? name.group(1) : "";
    if (!kind.isEmpty() && !name.group(2).equals(Integer.toString(d))) {
      throw new InputException(
          "'"
              + file
              + "' holds a "
              + name.group(2)
              + "D transform, but the images are "
              + d
              + "D. Check which files belong together.");
    }
    double[] p = Arrays.copyOf(entry.parameters(), 12);
    // The matrix, where the shift stands among the parameters, and how many there are.
    record Form(Affine matrix, int shift, int count) {}
    Form form =
        switch (kind + d) {
          case "Affine2", "Affine3", "MatrixOffset2", "MatrixOffset3" ->
              new Form(Affine.of(Arrays.copyOf(p, d * d), new double[d]), d * d, d * d + d);
          case "Translation2", "Translation3" -> new Form(Affine.identity(d), 0, d);
          case "Identity2", "Identity3" -> new Form(Affine.identity(d), 0, 0);
          case "Euler2", "Rigid2" -> new Form(Affine.rotation(2, 0, 1, p[0]), 1, 3);
          case "Similarity2" ->
              new Form(Affine.rotation(2, 0, 1, p[1]).then(Affine.scaling(2, p[0])), 2, 4);
          case "Euler3" ->
              new Form(euler(p, entry.fixed().length > 3 && entry.fixed()[3] != 0), 3, 6);
          case "VersorRigid3" -> new Form(Orientations.rotation(p[0], p[1], p[2]), 3, 6);
          case "Similarity3" ->
              new Form(Orientations.rotation(p[0], p[1], p[2]).then(Affine.scaling(3, p[6])), 3, 7);
          default ->
              throw new InputException(
                  "'"
                      + file
                      + "' holds a "
                      + entry.name().replaceAll("\\W", "?")
                      + ", which DiffeoJ does not read. Have ITK write it as an affine transform or a displacement field.");
        };
    if (entry.parameters().length != form.count || (form.shift > 0 && entry.fixed().length < d)) {
      throw FileErrors.damaged(file, "its transform has the wrong number of parameters");
    }
    Affine centre = Affine.translation(Arrays.copyOf(entry.fixed(), d));
    return centre
        .inverse()
        .then(form.matrix)
        .then(centre)
        .then(Affine.translation(Arrays.copyOfRange(p, form.shift, form.shift + d)));
  }

  private static Affine euler(double[] angles, boolean zyx) {
    Affine x = Affine.rotation(3, 1, 2, angles[0]);
    Affine y = Affine.rotation(3, 2, 0, angles[1]);
    return (zyx ? x.then(y) : y.then(x)).then(Affine.rotation(3, 0, 1, angles[2]));
  }
}
