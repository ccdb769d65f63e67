package org.diffeoj.map;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Space;
import org.diffeoj.transform.Geometry;

/**
 * The {@code .diffeoj} file, which {@code docs/formats.md} specifies. Every number is stored with
 * all its bits, so a transform that is read back gives exactly the same pixels.
 */
public final class TransformFile {
  private static final byte[] MAGIC = "DIFFEOJ\n".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 2;

  /**
   * No registration makes a pixel this many times larger or smaller, or moves it by so many images.
   */
  private static final double ABSURD_SCALE = 1e5;

  private static final double ABSURD_TRAVEL = 100;

  /** The floats that are converted at a time. */
  private static final int PIECE = 1 << 14;

  private TransformFile() {}

  /**
   * Writes to a path from {@link Outputs#reserve}, in the oldest version that holds the transform.
   */
  public static void write(DeformationMap transform, Path file) {
    boolean plain =
        !transform.isDisplaced()
            && transform.details().isEmpty()
            && transform.reference().space().equals(Space.PLAIN)
            && transform.template().space().equals(Space.PLAIN);
    CRC32 checksum = new CRC32();
    try (OutputStream stream = new BufferedOutputStream(Files.newOutputStream(file))) {
      DataOutputStream out = new DataOutputStream(new CheckedOutputStream(stream, checksum));
      out.write(MAGIC);
      out.writeInt(plain ? 1 : VERSION);
      if (!plain) {
        out.writeLong(DetailFile.patchBytes(transform.details()));
      }
      out.writeInt(transform.reference().dimensions());
      write(transform.reference(), out);
      write(transform.template(), out);
      write(transform.prealignment().matrix(), out);
      write(transform.prealignment().shift(), out);
      write(transform.field(), out);
      if (!plain) {
        out.writeBoolean(transform.isDisplaced());
        out.writeUTF(transform.reference().space().toString());
        out.writeUTF(transform.template().space().toString());
        DetailFile.writeIndex(transform.details(), out);
      }
      int ofHead = (int) checksum.getValue();
      out.writeInt(ofHead);
      DetailFile.writePatches(transform.details(), ofHead, new DataOutputStream(stream));
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** Refuses a file that is damaged, or newer than this release. */
  public static DeformationMap read(Path file) {
    FileErrors.requireFile(file);
    try (InputStream stream = new BufferedInputStream(Files.newInputStream(file))) {
      DataInputStream in = new DataInputStream(stream);
      int version = version(file, in);
      long head = Files.size(file) - (version == 1 ? 0 : Math.max(0, in.readLong()));
      int checksum = checksum(file, head);
      int d = in.readInt();
      if (d != 2 && d != 3) {
        throw FileErrors.damaged(file, "it gives " + d + " dimensions");
      }
      Geometry reference = geometry(file, d, in);
      Geometry template = geometry(file, d, in);
      Affine prealignment = Affine.of(reals(file, d * d, in), reals(file, d, in));
      if (!(Math.abs(prealignment.determinant()) > 0)) {
        throw FileErrors.damaged(file, "its pre-alignment has no inverse");
      }
      Velocity field = velocity(file, d, in);
      DeformationMap transform = new DeformationMap(reference, template, prealignment, field);
      if (version > 1) {
        boolean displaced = in.readBoolean();
        transform =
            new DeformationMap(
                reference.withSpace(Space.parse(in.readUTF())),
                template.withSpace(Space.parse(in.readUTF())),
                prealignment,
                field,
                displaced,
                DetailFile.read(file, d, head, checksum, in));
      }
      if (in.readInt() != checksum) {
        throw FileErrors.damaged(file, "it is longer than its header says");
      }
      requirePlausible(file, transform);
      return transform;
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private static void write(Geometry geometry, DataOutputStream out) throws IOException {
    for (int size : geometry.size()) {
      out.writeInt(size);
    }
    write(geometry.spacing(), out);
    write(geometry.origin(), out);
    write(geometry.direction(), out);
    out.writeUTF(geometry.unit());
  }

  private static void write(Velocity velocity, DataOutputStream out) throws IOException {
    Grid grid = velocity.grid();
    for (int size : grid.size()) {
      out.writeInt(size);
    }
    for (int a = 0; a < grid.dimensions(); a++) {
      out.writeDouble(grid.spacing(a));
    }
    write(velocity.first(), out);
    ByteBuffer piece = ByteBuffer.allocate(Float.BYTES * PIECE);
    for (float[] component : velocity.components()) {
      for (int at = 0; at < component.length; at += PIECE) {
        int count = Math.min(PIECE, component.length - at);
        piece.asFloatBuffer().put(component, at, count);
        out.write(piece.array(), 0, Float.BYTES * count);
      }
    }
  }

  static void write(double[] reals, DataOutputStream out) throws IOException {
    for (double real : reals) {
      out.writeDouble(real);
    }
  }

  private static int version(Path file, DataInputStream in) throws IOException {
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new InputException(
          "'" + file + "' is not a transform. Give the .diffeoj file that a registration wrote.");
    }
    int version = in.readInt();
    if (version > VERSION) {
      throw new InputException(
          ("'" + file + "' comes from a newer DiffeoJ: it has format version " + version)
              + (", and this release reads up to " + VERSION + ". Update DiffeoJ."));
    }
    if (version < 1) {
      throw FileErrors.damaged(file, "it gives the format version " + version);
    }
    return version;
  }

  /** A pass of its own, so that damage is reported as such and not as some absurd geometry. */
  private static int checksum(Path file, long head) throws IOException {
    CRC32 checksum = new CRC32();
    try (InputStream stream = Files.newInputStream(file)) {
      DataInputStream in = new DataInputStream(new CheckedInputStream(stream, checksum));
      byte[] buffer = new byte[1 << 16];
      for (long left = head - Integer.BYTES; left > 0; left -= buffer.length) {
        in.readFully(buffer, 0, (int) Math.min(left, buffer.length));
      }
      int expected = (int) checksum.getValue();
      if (in.readInt() != expected) {
        throw FileErrors.damaged(file, "it is truncated or changed, for its checksum is wrong");
      }
      return expected;
    }
  }

  private static Geometry geometry(Path file, int d, DataInputStream in) throws IOException {
    int[] size = sizes(file, d, in);
    double[] spacing = reals(file, d, in);
    double[] origin = reals(file, d, in);
    double[] direction = reals(file, d * d, in);
    String unit = in.readUTF();
    try {
      return Geometry.of(size)
          .withSpacing(unit, spacing)
          .withOrigin(origin)
          .withDirection(direction);
    } catch (InputException e) {
      throw FileErrors.about(file, e);
    }
  }

  private static Velocity velocity(Path file, int d, DataInputStream in) throws IOException {
    int[] size = sizes(file, d, in);
    double[] spacing = reals(file, d, in);
    double[] first = reals(file, d, in);
    double bytes = (double) Float.BYTES * d;
    for (int a = 0; a < d; a++) {
      bytes *= size[a];
      if (spacing[a] <= 0) {
        throw FileErrors.damaged(file, "its velocity has the spacing " + spacing[a]);
      }
    }
    if (bytes > (double) Files.size(file)
        || bytes > (double) Geometry.MAX_PIXELS * Float.BYTES * d) {
      throw FileErrors.truncated(file);
    }
    FileErrors.requireMemory(file, bytes);
    Grid grid = new Grid(size, spacing);
    float[][] components = grid.newVectorField();
    ByteBuffer piece = ByteBuffer.allocate(Float.BYTES * PIECE);
    for (float[] component : components) {
      for (int at = 0; at < component.length; at += PIECE) {
        int count = Math.min(PIECE, component.length - at);
        in.readFully(piece.array(), 0, Float.BYTES * count);
        piece.asFloatBuffer().get(component, at, count);
      }
      for (float value : component) {
        requireFinite(file, value);
      }
    }

    return new Velocity(grid, first, components);
  }

  /** Refuses numbers that would only waste time and memory. */
  public static void requirePlausible(Path file, DeformationMap transform) {
    Geometry reference = transform.reference();
    Velocity field = transform.field();
    Affine pixels =
        reference
            .indexToWorld()
            .then(transform.prealignment())
            .then(transform.template().indexToWorld().inverse());
    double side =
        IntStream.range(0, reference.dimensions())
            .mapToDouble(a -> reference.size()[a] * reference.spacing()[a])
            .max()
            .orElseThrow();
    boolean plausible =
        Math.max(reference.pixels(), transform.template().pixels()) < 1e15
            && side > 1e-15
            && side < 1e15
            && DoubleStream.concat(
                    Arrays.stream(pixels.matrix()), Arrays.stream(pixels.inverse().matrix()))
                .allMatch(entry -> Math.abs(entry) < ABSURD_SCALE)
            && Arrays.stream(pixels.shift()).allMatch(shift -> Math.abs(shift) < 1e10)
            && Fields.maxAbs(field.components()) < ABSURD_TRAVEL * side;
    for (int a = 0; a < reference.dimensions(); a++) {
      double covered = field.grid().size(a) * field.grid().spacing(a);
      plausible &=
          covered > 0.4 * reference.size()[a] * reference.spacing()[a]
              && Math.max(covered, Math.abs(field.first()[a])) < ABSURD_TRAVEL * side;
    }
    if (!plausible) {
      throw FileErrors.damaged(file, "its sizes or values are absurd for its images");
    }
  }

  static int[] sizes(Path file, int count, DataInputStream in) throws IOException {
    int[] sizes = new int[count];
    for (int i = 0; i < count; i++) {
      sizes[i] = in.readInt();
      if (sizes[i] < 1) {
        throw FileErrors.damaged(file, "it gives an axis the length " + sizes[i]);
      }
    }
    return sizes;
  }

  static double[] reals(Path file, int count, DataInputStream in) throws IOException {
    double[] reals = new double[count];
    for (int i = 0; i < count; i++) {
      reals[i] = in.readDouble();
      requireFinite(file, reals[i]);
    }
    return reals;
  }

  private static void requireFinite(Path file, double value) {
    if (!Double.isFinite(value)) {
      throw FileErrors.damaged(file, "it holds the number " + value);
    }
  }
}
