package org.diffeoj.workflow.atlas;

import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.pair.RunningMean;

/** The atlas between two rounds: the members that one has placed, averaged in their mean shape. */
final class Draft {
  private final Map<Integer, Supplier<Checkpoints.Member>> members;
  private final IntFunction<Image> images;
  private final Chain toMeanShape;
  private final RunningMean mean;

  Draft(
      Geometry geometry,
      Map<Integer, Supplier<Checkpoints.Member>> members,
      IntFunction<Image> images) {
    this.members = Map.copyOf(members);
    this.images = images;
    MeanShape meanShape = new MeanShape(geometry);
    members.values().forEach(member -> meanShape.add(member.get().transform()));
    toMeanShape = Chain.of(meanShape.transform()).inverse();
    mean = new RunningMean(geometry);
    members.forEach((index, member) -> mean.add(images.apply(index), chain(member.get())));
  }

  /**
   * Registers an image to the mean of the others. With its own copy in that mean, a misplaced image
   * would find itself again, and pass for good.
   */
  Result register(int index, Settings settings) {
    Image image = images.apply(index);
    Supplier<Checkpoints.Member> member = members.get(index);
    Image others = member == null ? mean.mean() : mean.meanWithout(image, chain(member.get()));
    return Registration.of(others, image).settings(settings).run();
  }

  private Chain chain(Checkpoints.Member member) {
    return Chain.of(member.transform()).then(toMeanShape);
  }
}
