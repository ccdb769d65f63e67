package org.diffeoj.command;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.SharedReference;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.roi.Selections;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Unread;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.job.Corrections;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.Fill;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;
import org.diffeoj.options.Values;
import org.diffeoj.register.Monitor;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.blocks.LargePair;
import org.diffeoj.workflow.blocks.Side;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.measure.LabelImage;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.IterationLog;
import org.diffeoj.workflow.pair.MatchedPair;
import org.diffeoj.workflow.pair.PairFolder;
import org.diffeoj.workflow.pair.Report;
import org.diffeoj.workflow.review.Picture;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Review;
import org.diffeoj.workflow.review.Reviewed;
import org.diffeoj.workflow.review.Stacks;
import org.diffeoj.workflow.review.Subject;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Bends a template onto a reference. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Register",
    description = "Bends a template image onto a reference image with a smooth, invertible map.",
    visible = false,
    headless = true)
public final class RegisterCommand extends RegistrationCommand {
  /** The share of the progress bar that the solver takes; the outputs take the rest. */
  private static final double SOLVING = 0.9;

  @Parameter(
      label = "Reference (fixed)",
      description = "The image that stays still.",
      autoFill = false,
      persist = false,
      attrs = {@Attr(name = Hint.POSITIONAL), @Attr(name = Hint.BY_CHUNK)})
  ImagePlus reference;

  @Parameter(
      label = "Template (moving)",
      description = "The image that is bent onto the reference.",
      autoFill = false,
      persist = false,
      attrs = {@Attr(name = Hint.POSITIONAL), @Attr(name = Hint.BY_CHUNK)})
  ImagePlus template;

  @Parameter(
      label = "Reference mask",
      description =
          "An image of the reference's size that is 0 where the reference is to be ignored.",
      required = false,
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.BY_CHUNK))
  @Nullable ImagePlus referenceMask;

  @Parameter(
      label = "Template mask",
      description =
          "An image of the template's size that is 0 where the template is to be ignored.",
      required = false,
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.BY_CHUNK))
  @Nullable ImagePlus templateMask;

  @Parameter(
      label = "Reference labels",
      description =
          "A label image of the reference. Regions with the same number in both label images are made to meet.",
      required = false,
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  @Nullable ImagePlus referenceLabels;

  @Parameter(
      label = "Template labels",
      description = "The same regions in the template.",
      required = false,
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  @Nullable ImagePlus templateLabels;

  @Parameter(
      label = "Match only inside the selections",
      description =
          "Use the area selection of either image, or of both, as its mask on every slice.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  boolean roiMasks;

  @Parameter(
      label = "Use point selections as landmarks",
      description = "Make the multi-point selections of the two images meet, point by point.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  boolean roiLandmarks;

  @Parameter(
      label = "Reference points",
      description =
          "A table of landmarks in the reference, with x, y and in 3D z in calibrated units.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  @Nullable File referencePoints;

  @Parameter(
      label = "Template points",
      description = "The same landmarks in the template, row by row. Give a BigWarp file for both.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  @Nullable File templatePoints;

  @Parameter(
      label = "Start from",
      description =
          "A transform to refine, such as one that was imported. No other pose is sought.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  @Nullable File start;

  @Parameter(
      label = "Plot the convergence",
      description =
          "Plot mismatch and gradient over the iterations; in a folder, as convergence.png.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  boolean plot;

  @Parameter(
      label = "Show the agreement map",
      description =
          "Show where the match holds. A folder of results always has it, as agreement.tif.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.FIJI_ONLY)})
  boolean showAgreement;

  @Parameter(
      label = "Show the error map",
      description =
          "Show how far off the map may be. A folder of results always has it, as uncertainty.tif.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.FIJI_ONLY)})
  boolean showUncertainty;

  @Parameter(
      label = "Save in folder",
      description = "The folder for the deformed image, the maps, the transform and the report.",
      style = "directory",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.SHELL_REQUIRED),
        @Attr(name = Hint.DEFAULT, value = "in Fiji, show the results")
      })
  @Nullable File out;

  @Parameter(
      type = ItemIO.OUTPUT,
      label = "DiffeoJ iterations",
      attrs = @Attr(name = Hint.INCIDENTAL))
  @Nullable ResultsTable log;

  @Parameter(type = ItemIO.OUTPUT, label = "Convergence")
  @Nullable Plot convergence;

  @Parameter(type = ItemIO.OUTPUT, label = "Agreement")
  @Nullable ImagePlus agreement;

  @Parameter(type = ItemIO.OUTPUT, label = "Expected error")
  @Nullable ImagePlus uncertainty;

  @Parameter(type = ItemIO.OUTPUT, label = "Velocity")
  @Nullable ImagePlus velocity;

  @Parameter(type = ItemIO.OUTPUT, label = "Jacobian determinant")
  @Nullable ImagePlus jacobian;

  @Parameter(type = ItemIO.OUTPUT, label = "Deformed template")
  @Nullable ImagePlus deformed;

  /** Set by a batch, which has claimed the folder already. */
  @Nullable Job batchJob;

  @Nullable SharedReference shared;

  private Consumer<Reviewed> reviewer = reviewed -> {};
  private boolean makesImages = true;

  /** With every option at its default. */
  public RegisterCommand() {}

  /** Is given the review before the solver starts. */
  @Internal
  public void setReviewer(Consumer<Reviewed> newReviewer) {
    reviewer = newReviewer;
  }

  /** As {@link #setReviewer}, and the outputs stay empty: the taker makes those that it needs. */
  @Internal
  public void leaveImagesTo(Consumer<Reviewed> taker) {
    reviewer = taker;
    makesImages = false;
  }

  @Override
  void register() {
    Settings settings = settings();
    if (batchJob != null || out == null) {
      register(settings, batchJob);
      return;
    }
    try (Job job = Job.inFolder(this, out.toPath())) {
      register(settings, job);
    }
  }

  private void register(Settings settings, @Nullable Job job) {
    if (goesByBlocks()) {
      runByBlocks(settings, job);
      return;
    }
    reference = Unread.loaded(reference);
    template = Unread.loaded(template);
    MatchedPair pair = MatchedPair.of(reference, template, channels(), host()::warn);
    Corrections corrections = job == null ? Corrections.NONE : job.amendments().of(0);
    Registration registration =
        corrections
            .guide(
                prepare(pair).sharing(shared),
                pair.reference().geometry(),
                pair.template().geometry())
            .settings(corrections.appliedTo(settings));
    Inputs inputs = registration.inputs();
    Subject subject =
        Subject.of(
                picture(reference, pair.channels().reference()),
                picture(template, pair.channels().template()),
                settings)
            .registeredBy(any -> Registration.of(inputs));
    String name = template.getTitle() + " onto " + reference.getTitle();
    Reviewed.forget();
    Reviewed reviewed =
        new Reviewed(new Review(name, subject), new Stacks(template, rendering(), host()));
    reviewer.accept(reviewed);
    Result result =
        job == null
            ? runAndShow(registration, reviewed)
            : runAndSave(registration, reviewed, pair, job);
    reviewed.makeLatest();
    String advice = rendering().advice(result.map());
    host().record(name + ": " + Report.verdict(result) + advice);
    host().progress(1, Report.summary(result) + advice);
  }

  private static Supplier<Picture> picture(ImagePlus image, List<Integer> matched) {
    ImagePlus kept = Stacks.sharingPixels(image);
    int frame = image.getT() - 1;
    return () -> Picture.of(Source.of(kept), -1, frame, matched);
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    Subject subject = Subject.of(source(reference), source(template), channels(), settings());
    return goesByBlocks()
        ? subject
        : subject.registeredBy(
            any ->
                prepare(
                    MatchedPair.of(
                        Unread.loaded(reference),
                        Unread.loaded(template),
                        channels(),
                        warning -> {})));
  }

  /** Unless the user chooses, a store that fits in memory gives TIFFs in a batch or in Fiji. */
  boolean goesByBlocks() {
    Source fixed = Unread.source(reference).orElse(null);
    Source moving = Unread.source(template).orElse(null);
    if (fixed == null
        || moving == null
        || referenceLabels != null
        || templateLabels != null
        || "labels".equals(similarity)) {
      return false;
    }
    Format usual = out == null || batchJob != null ? Format.TIFF : Sizes.usualFormat(moving);
    int channels =
        ChannelChoice.of(channels(), fixed.layout(), moving.layout()).count(fixed.layout());
    return Sizes.goByBlocks(fixed, moving, channels, settings(), Format.of(format, usual));
  }

  /** Returns the deformed image's file. */
  Path runByBlocks(Settings settings, @Nullable Job job) {
    if (job == null || plot || roiMasks || roiLandmarks) {
      throw new InputException(
          "These images are registered by blocks, into a folder. Give the option out, and leave out plot and the options for selections.");
    }
    Source fixed = Unread.source(reference).orElseThrow();
    Source moving = Unread.source(template).orElseThrow();
    if (fixed.layout().frames() + moving.layout().frames() > 2) {
      host().warn("An image has several frames, and only the first is matched.");
    }
    ChannelChoice channels = ChannelChoice.of(channels(), fixed.layout(), moving.layout());
    LargePair pair = new LargePair(job, rendering());
    pair.register(
        new Side(fixed, 0, channels.reference(), fileOf(referenceMask)),
        new Side(moving, 0, channels.template(), fileOf(templateMask)),
        settings,
        registration -> guide(registration, fixed.layout().geometry(), moving.layout().geometry()),
        ownOptions(channels));
    return job.folder().resolve(pair.deformedName(moving));
  }

  private static @Nullable Path fileOf(@Nullable ImagePlus mask) {
    return mask == null
        ? null
        : Unread.source(mask)
            .map(Source::path)
            .orElseThrow(
                () ->
                    new InputException(
                        "Give the mask of a large image by its path, at any resolution."));
  }

  private Registration prepare(MatchedPair pair) {
    Registration registration =
        "labels".equals(similarity) && reference.getNChannels() + template.getNChannels() == 2
            ? Registration.of(
                labels(reference, pair.reference()), labels(template, pair.template()))
            : Registration.of(pair.reference(), pair.template());
    if (referenceLabels != null && templateLabels != null) {
      registration.labels(
          labels(referenceLabels, pair.reference()).channels().get(0),
          labels(templateLabels, pair.template()).channels().get(0));
    } else if (referenceLabels != null || templateLabels != null) {
      throw new InputException(
          "Labels need both reference-labels and template-labels. Give the other too.");
    }
    if (roiMasks && !Selections.hasArea(reference) && !Selections.hasArea(template)) {
      throw new InputException(
          "Neither image has an area selection. Draw one, or leave out the option roi-masks.");
    }
    Image inReference = mask(reference, referenceMask);
    if (inReference != null) {
      registration.referenceMask(inReference.channels().get(0));
    }
    Image inTemplate = mask(template, templateMask);
    if (inTemplate != null) {
      registration.templateMask(inTemplate.channels().get(0));
    }
    return guide(registration, pair.reference().geometry(), pair.template().geometry());
  }

  private static Image labels(ImagePlus labels, Image image) {
    return new LabelImage(labels, image.geometry(), "Give each image its own labels.").toImage();
  }

  private @Nullable Image mask(ImagePlus image, @Nullable ImagePlus maskImage) {
    boolean selected = roiMasks && Selections.hasArea(image);
    if (selected && maskImage != null) {
      throw new InputException(
          "\"" + image.getTitle() + "\" has both a mask and a selection. Use one of the two.");
    }
    ImagePlus mask = selected ? Selections.mask(image) : maskImage;
    return mask == null ? null : ChannelChoice.mean(Images.frame(Unread.loaded(mask), 0));
  }

  private Registration guide(Registration registration, Geometry fixed, Geometry moving) {
    if (referencePoints == null && templatePoints == null) {
      if (roiLandmarks) {
        registration.landmarks(Selections.points(reference), Selections.points(template));
      }
    } else if (roiLandmarks || referencePoints == null || templatePoints == null) {
      throw new InputException(
          "Landmarks need either both reference-points and template-points, or roi-landmarks.");
    } else {
      registration.landmarks(
          PointTable.read(referencePoints.toPath(), fixed, PointTable.Side.REFERENCE).points(),
          PointTable.read(templatePoints.toPath(), moving, PointTable.Side.TEMPLATE).points());
    }
    return start == null ? registration : registration.refine(TransformFile.read(start.toPath()));
  }

  private Result runAndShow(Registration registration, Reviewed reviewed) {
    Result result = solve(registration, reviewed.review());
    if (!makesImages) {
      return result;
    }
    deformed = reviewed.stacks().deformed(result.map());
    velocity = reviewed.stacks().velocity(result.map());
    jacobian = reviewed.stacks().jacobian(result.map());
    agreement =
        showAgreement
            ? Maps.agreement(result.agreementMap()).toImage(resultTitle(template, "agreement"))
            : null;
    uncertainty =
        showUncertainty
            ? Maps.uncertainty(result.transform().reference(), result.errorMap())
                .toImage(resultTitle(template, "uncertainty"))
            : null;
    log = IterationLog.table(result.log());
    convergence =
        plot ? IterationLog.plot(resultTitle(template, "convergence"), result.log()) : null;
    return result;
  }

  private Result runAndSave(
      Registration registration, Reviewed reviewed, MatchedPair pair, Job job) {
    Path deformedFile = job.reserveImage("deformed");
    PairFolder folder = new PairFolder(job);
    Path plotFile = plot ? job.reserve("convergence.png") : null;
    ImageFiles.checkWritable(deformedFile, Layout.of(template));

    Result result = solve(registration, reviewed.review());
    folder.write(
        result,
        pair,
        threads(),
        () -> reviewed.stacks().deformation(result.map(), host()).write(deformedFile));
    if (plotFile != null) {
      IterationLog.writePlot(result.log(), plotFile);
    }
    folder.commit(
        template.getTitle(),
        result.verdict(),
        result.error(),
        Report.of(result, ownOptions(pair.channels()), host().warnings()));
    return result;
  }

  private Result solve(Registration registration, Review review) {
    Result result = review.begin(registration, solverMonitor());
    result.warnings().forEach(host()::warn);
    host().progress(SOLVING, "Making the results");
    return result;
  }

  /** The options that {@link Settings} does not know, as far as they are needed to run again. */
  private Map<String, Object> ownOptions(ChannelChoice channels) {
    Map<String, Object> options = new LinkedHashMap<>();
    options.put("channel", channels.toString());
    options.put("interpolation", interpolation);
    options.put("fill", Double.isNaN(fill) || fill == Fill.BACKGROUND ? Values.text(fill) : fill);
    Optional.ofNullable(canvas).ifPresent(word -> options.put("canvas", word));
    Optional.ofNullable(format).ifPresent(word -> options.put("format", word));
    for (Option option : Option.inputsOf(RegisterCommand.class)) {
      Object value = option.is(Hint.POSITIONAL) || option.isDestination() ? null : option.get(this);
      if (value instanceof ImagePlus image) {
        options.put(
            option.name(), ImageFiles.origin(image).map(Path::toString).orElse(image.getTitle()));
      } else if (value instanceof File file) {
        options.put(option.name(), file.getAbsolutePath());
      } else if (option.is(Hint.FIJI_ONLY) && Boolean.TRUE.equals(value)) {
        options.put(option.name(), true);
      }
    }
    return options;
  }

  /** It need not cancel, because the loops that {@link #run} started already ask the host. */
  private Monitor solverMonitor() {
    return (fraction, status) -> host().progress(SOLVING * fraction, status);
  }
}
