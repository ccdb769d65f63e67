package org.diffeoj.command;

import ij.ImagePlus;
import java.io.File;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.io.Unread;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Member;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Failure;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Host;
import org.diffeoj.options.Option;
import org.diffeoj.options.Values;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Settings;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.batch.Batch;
import org.diffeoj.workflow.pair.Canvas;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Reviewable;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;

/**
 * The options of every command that registers. Those that are null were not given, and {@link
 * Settings} finds their defaults, which depend on the preset and on each other.
 */
public abstract class RegistrationCommand extends DiffeoCommand implements Reviewable {
  @Parameter(
      label = "Model",
      description = "The kind of map. Only deformable bends the template.",
      choices = {"translation", "rigid", "similarity", "affine", "deformable"},
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "deformable"))
  @Nullable String model;

  @Parameter(
      label = "Allow a mirror image",
      description =
          "Also try the template's mirror image, as for a section mounted face down or a stack in reverse order.",
      required = false,
      persist = false)
  boolean allowMirror;

  @Parameter(
      label = "Symmetric",
      description =
          "Favour neither image, so that exchanging the two gives the inverse map, as morphometry needs. It takes longer.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  boolean symmetric;

  @Parameter(
      label = "Smoothness",
      description = "A factor on the automatic stiffness: above 1 is stiffer, below 1 looser.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "1"))
  @Nullable Double smoothness;

  @Parameter(
      label = "Pre-alignment",
      description = "The linear map that is found before the flow.",
      choices = {"none", "rigid", "affine"},
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.ADVANCED),
        @Attr(
            name = Hint.DEFAULT,
            value = "affine; rigid with volume preserved; none with preset paper")
      })
  @Nullable String prealignment;

  @Parameter(
      label = "Similarity",
      description =
          "What makes the images alike: equal brightness, equal contrast with the surroundings, any consistent relation, or equal labels.",
      choices = {"auto", "intensity", "local-contrast", "mutual-information", "labels"},
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "auto; intensity with preset paper"))
  @Nullable String similarity;

  @Parameter(
      label = "Channel",
      description =
          "The channels to compare: all, mean, a number from 1, one number per image such as 2,1, or a list such as 1,2,4 or 1+2; in merge also a name, such as DAPI, or one for each round. Every channel is deformed.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "all; mean for RGB and for unequal counts"))
  @Nullable String channel;

  @Parameter(
      label = "Weights of the channels",
      description = "How much each compared channel counts, such as 1,0.5,0.",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.ADVANCED),
        @Attr(name = Hint.DEFAULT, value = "by what each shows")
      })
  @Nullable String weights;

  @Parameter(
      label = "Axes",
      description =
          "The reference's axes along which anything may move: y for echo-planar MRI, xy for a stack that must not move in z.",
      choices = {"x", "y", "z", "xy", "xz", "yz", "xyz"},
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.DEFAULT, value = "xyz")})
  @Nullable String axes;

  @Parameter(
      label = "Reduction (for speed)",
      description =
          "Match this many pixels along each axis as one: faster and less exact. The results keep their full size.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "1, or more if memory is short"))
  @Nullable Integer reduction;

  @Parameter(
      label = "Interpolation",
      description = "How the deformed image is resampled. Labels keeps a label image's own values.",
      choices = {"cubic", "linear", "nearest", "labels"},
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  String interpolation = "cubic";

  @Parameter(
      label = "Fill",
      description =
          "The value of deformed pixels that come from outside the template: a number, or background for the template's own.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.FILL)})
  double fill;

  @Parameter(
      label = "Canvas",
      description = Canvas.HELP,
      choices = {"reference", "union", "intersection"},
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.DEFAULT, value = "reference")})
  @Nullable String canvas;

  @Parameter(
      label = "Format",
      description = "The format of the images in the output folder.",
      choices = {"tiff", "ome-tiff", "ome-zarr", "nifti", "nrrd"},
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.ADVANCED),
        @Attr(name = Hint.WITH_OUT),
        @Attr(name = Hint.DEFAULT, value = "tiff; by blocks, ome-zarr or ome-tiff")
      })
  @Nullable String format;

  @Parameter(
      label = "Preset",
      description = "Where the defaults come from. Paper is Mang and Biros's method to the letter.",
      choices = {"standard", "paper"},
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.EXPERT), @Attr(name = Hint.DEFAULT, value = "standard")})
  @Nullable String preset;

  @Parameter(
      label = "Beta",
      description =
          "The regularisation weight: a number, auto (from the noise), or search (the smallest that keeps the Jacobian within its bound).",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.EXPERT),
        @Attr(name = Hint.DEFAULT, value = "auto; 0.01 with preset paper")
      })
  @Nullable String beta;

  @Parameter(
      label = "Jacobian bound",
      description = "With beta search, the flow's Jacobian stays between this and its reciprocal.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.EXPERT), @Attr(name = Hint.DEFAULT, value = "0.25")})
  @Nullable Double jacobianBound;

  @Parameter(
      label = "Norm",
      description = "The seminorm of the velocity that beta weighs.",
      choices = {"h1", "h2", "h3", "blend"},
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.EXPERT),
        @Attr(name = Hint.DEFAULT, value = "blend; h2 with preset paper")
      })
  @Nullable String norm;

  @Parameter(
      label = "Volume",
      description = "How far the flow may change areas and volumes.",
      choices = {"free", "penalized", "preserved"},
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.EXPERT), @Attr(name = Hint.DEFAULT, value = "free")})
  @Nullable String volume;

  @Parameter(
      label = "Beta w",
      description = "With volume penalized, the weight of the divergence.",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.EXPERT),
        @Attr(name = Hint.DEFAULT, value = "0.1; 0.0001 with preset paper")
      })
  @Nullable Double betaW;

  @Parameter(
      label = "Scheme",
      description =
          "The transport scheme: semi-Lagrangian, Heun's, or Heun's in antisymmetric form.",
      choices = {"sl", "rk2", "rk2a"},
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.EXPERT), @Attr(name = Hint.DEFAULT, value = "sl")})
  @Nullable String scheme;

  @Parameter(
      label = "CFL number",
      description = "The most cells that the flow crosses in one time step.",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.EXPERT),
        @Attr(name = Hint.DEFAULT, value = "5; 0.2 with scheme rk2 or rk2a")
      })
  @Nullable Double cfl;

  @Parameter(
      label = "Hessian",
      description = "The second derivative that Newton steps use.",
      choices = {"gauss-newton", "newton", "pointwise"},
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.EXPERT),
        @Attr(name = Hint.DEFAULT, value = "pointwise; gauss-newton where another option needs it")
      })
  @Nullable String hessian;

  @Parameter(
      label = "Preconditioner",
      description = "How the Newton system is preconditioned.",
      choices = {"regularization", "two-level"},
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.EXPERT),
        @Attr(
            name = Hint.DEFAULT,
            value = "regularization; two-level with hessian gauss-newton or newton")
      })
  @Nullable String preconditioner;

  @Parameter(
      label = "Coarse solver",
      description = "The solver inside the two-level preconditioner.",
      choices = {"chebyshev", "pcg"},
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.EXPERT), @Attr(name = Hint.DEFAULT, value = "chebyshev")})
  @Nullable String coarseSolver;

  @Parameter(
      label = "Chebyshev steps",
      description = "The number of Chebyshev steps on the coarse grid.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.EXPERT), @Attr(name = Hint.DEFAULT, value = "10")})
  @Nullable Integer chebyshevSteps;

  @Parameter(
      label = "Tolerance",
      description = "The fraction of its first value to which the gradient must fall.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.EXPERT), @Attr(name = Hint.DEFAULT, value = "0.01")})
  @Nullable Double tolerance;

  @Parameter(
      label = "Max iterations",
      description = "The most Newton steps on the finest level; large images get 3 by default.",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.EXPERT),
        @Attr(name = Hint.DEFAULT, value = "12; 50 with preset paper")
      })
  @Nullable Integer maxIterations;

  private Amendments amendments = Amendments.NONE;

  /** The result of the last run, if it is in memory. */
  private @Nullable Project kept;

  RegistrationCommand() {}

  /** Does the work of {@link #execute}. */
  abstract void register();

  @Override
  protected final void execute() {
    try {
      register();
    } catch (Batch.PairsFailed some) {
      Project.setLatest(this::project);
      throw some;
    }
    boolean inBatch = this instanceof RegisterCommand pair && pair.batchJob != null;
    Project.setLatest(inBatch || (folder() == null && kept == null) ? null : this::project);
  }

  @Override
  @Internal
  public final Amendments amendments() {
    return amendments;
  }

  @Override
  @Internal
  public final Project solve(Amendments made, Host host) {
    amendments = made;
    overwrite = folder() != null;
    setHost(host);
    try {
      run();
    } catch (Batch.PairsFailed some) {
      host.warn(Failure.of(some).message());
    }
    return project();
  }

  /** For a job that has no folder. */
  final void keep(Collection<Member> members, IntFunction<DeformationMap> maps) {
    List<Member> all = new ArrayList<>();
    members.forEach(member -> all.add(member.with(amendments.of(all.size()))));
    kept = new Project(this, null, all, maps);
  }

  static Source source(ImagePlus image) {
    return Unread.source(image).orElseGet(() -> Source.of(image));
  }

  private Project project() {
    File folder = folder();
    return folder == null ? Objects.requireNonNull(kept) : Project.of(this, folder.toPath());
  }

  private @Nullable File folder() {
    return (File) Objects.requireNonNull(Option.find(Option.inputsOf(getClass()), "out")).get(this);
  }

  /**
   * The options that were given, checked against each other.
   *
   * @throws org.diffeoj.InputException if one is out of range or cannot apply
   */
  final Settings settings() {
    if ("labels".equals(similarity)
        && !(this instanceof RegisterCommand || this instanceof BatchCommand)) {
      throw new InputException(
          "The similarity labels applies only to register and batch. Leave it out.");
    }
    List<Option> options = Option.inputsOf(RegistrationCommand.class);
    return Settings.builder()
        .from(
            name ->
                switch (name) {
                  case "beta" -> parsedBeta();
                  case "weights" -> parsedWeights();
                  case "axes" -> "xyz".equals(axes) ? null : axes;
                  default ->
                      (Serializable) Objects.requireNonNull(Option.find(options, name)).get(this);
                })
        .threads(threads())
        .build();
  }

  /** Two numbers are one channel of each image, unless two weights show them to be a list. */
  final @Nullable String channels() {
    return channel != null && settings().weights().length == 2 && !channel.contains("+")
        ? channel.replace(',', '+')
        : channel;
  }

  private @Nullable String parsedWeights() {
    return weights == null
        ? null
        : Stream.of(weights.split("[,;]", -1))
            .map(word -> Double.toString(Values.number("weights", word, "numbers such as 1,0.5,0")))
            .collect(Collectors.joining(","));
  }

  /** For a job that deforms none of its inputs. */
  final void refuseRendering(String job) {
    if (!interpolation.equals("cubic") || fill != 0 || canvas != null) {
      throw new InputException(
          "The options interpolation, fill and canvas do not apply to "
              + job
              + ". Leave them out.");
    }
  }

  final Rendering rendering() {
    boolean labels = "labels".equals(similarity) && interpolation.equals("cubic");
    return new Rendering(
        labels ? Interpolation.LABELS : Names.constant(Interpolation.class, interpolation),
        fill,
        Canvas.of(canvas));
  }

  private @Nullable Serializable parsedBeta() {
    if (beta == null) {
      return null;
    }
    String word = beta.strip().toLowerCase(Locale.ROOT);
    return word.equals("auto") || word.equals("search")
        ? Names.constant(BetaChoice.class, word)
        : Double.valueOf(Values.number("beta", beta, "auto, search or a number such as 1e-3"));
  }

  /** Gives another command these registration options, threads and overwrite included. */
  final void copyOptionsTo(RegistrationCommand other) {
    for (Option option : Option.inputsOf(RegistrationCommand.class)) {
      option.set(other, option.get(this));
    }
  }
}
