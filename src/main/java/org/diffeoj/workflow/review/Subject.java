package org.diffeoj.workflow.review;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Corrections;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.register.Registration;
import org.diffeoj.settings.Settings;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.jspecify.annotations.Nullable;

/**
 * The two images of one member of a job.
 *
 * @param template it depends on the corrections if they can move a plane
 * @param registration as the job would run it without corrections; null for a member that stays
 *     still
 * @param partner the index of the member that is the reference, or −1 if that is the job's own
 * @param plane where a located section was placed, as {@link Corrections#plane} has it
 */
public record Subject(
    Supplier<Picture> reference,
    Function<Corrections, Picture> template,
    Settings settings,
    @Nullable Function<Corrections, Registration> registration,
    int partner,
    List<Double> plane) {
  /** Each image is read when it is first needed. */
  public static Subject of(
      Supplier<Picture> reference, Supplier<Picture> template, Settings settings) {
    Lazy<Picture> fixed = new Lazy<>(reference);
    Lazy<Picture> moving = new Lazy<>(template);
    return new Subject(
        fixed,
        any -> moving.get(),
        settings,
        any -> Registration.of(fixed.get().coarse(), moving.get().coarse()),
        -1,
        List.of());
  }

  /** The first frames of two files. {@code channel} is the option. */
  public static Subject of(
      Source reference, Source template, @Nullable String channel, Settings settings) {
    ChannelChoice choice = ChannelChoice.of(channel, reference.layout(), template.layout());
    return of(
        () -> Picture.of(reference, -1, 0, choice.reference()),
        () -> Picture.of(template, -1, 0, choice.template()),
        settings);
  }

  public Subject registeredBy(@Nullable Function<Corrections, Registration> other) {
    return new Subject(reference, template, settings, other, partner, plane);
  }

  public Subject withPartner(int index) {
    return new Subject(reference, template, settings, registration, index, plane);
  }
}
