package org.diffeoj.workflow.merge;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Source;
import org.diffeoj.options.Values;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.Group;
import org.jspecify.annotations.Nullable;

/**
 * One round of staining: an image whose channels have names. Its pixels are read when they are
 * needed.
 */
record Staining(String name, Source source, Layout layout) {
  static Staining open(String name, Path file) {
    Source source = ImageFiles.source(file);
    if (source.layout().frames() > 1) {
      throw new InputException(
          "'" + file + "' has several frames. Give each round as a file of its own.");
    }
    return new Staining(name, source, source.layout());
  }

  /** Whether its values can be stored in the other's type. */
  boolean hasTypeOf(Staining other) {
    SampleType type = layout.channelType();
    return type == other.layout.channelType()
        && !layout.samples.isScaled()
        && (type == SampleType.UINT8 || type == SampleType.UINT16);
  }

  /** What is registered: a channel by its number or its name, or the mean of all. */
  ChannelChoice choice(String channel) {
    return ChannelChoice.of(
        channel.matches("(?i)\\d+|mean") ? channel : Integer.toString(indexOf(channel) + 1),
        layout,
        layout);
  }

  Image shared(String channel) {
    return choice(channel).ofTemplate(Images.frame(source.virtual(), 0));
  }

  /** The channel of that name or, failing that, the only one that has it in its name. */
  int indexOf(String channel) {
    List<String> names =
        layout.valueChannelNames().stream().map(own -> own.toLowerCase(Locale.ROOT)).toList();
    String wanted = channel.toLowerCase(Locale.ROOT);
    List<String> fitting =
        names.stream()
            .filter(own -> names.contains(wanted) ? own.equals(wanted) : own.contains(wanted))
            .toList();
    if (fitting.size() != 1) {
      throw new InputException(
          "'"
              + name
              + "' has "
              + (fitting.isEmpty() ? "no channel" : "several channels")
              + " named "
              + channel
              + ", but "
              + String.join(", ", layout.valueChannelNames())
              + ". Give a name or a number that all rounds share.");
    }
    return names.indexOf(fitting.get(0));
  }

  /** The channel of each round: the option has one for all, or one for each. */
  static List<String> channels(Group group, @Nullable String option) {
    if (option == null) {
      return Collections.nCopies(group.size(), sharedChannel(group));
    }
    List<String> each = Stream.of(option.split(",", -1)).map(String::strip).toList();
    if (each.size() == group.size()) {
      return each;
    }
    if (option.matches("[\\d ]+(,[\\d ]*)+")) {
      throw Values.refusal(
          "channel", "one channel, or one for each of the " + group.size() + " rounds", option);
    }
    return Collections.nCopies(group.size(), option.strip());
  }

  /** The only name that the first two rounds share, or else the mean. */
  private static String sharedChannel(Group group) {
    List<String> shared =
        new ArrayList<>(open(group.name(0), group.file(0)).layout.valueChannelNames());
    shared.retainAll(
        group
            .attempt(1, () -> open(group.name(1), group.file(1)).layout.valueChannelNames())
            .orElse(shared));
    return shared.size() == 1 && !shared.get(0).startsWith("channel ") ? shared.get(0) : "mean";
  }

  /** Every channel of every round, named after both, on the first round's pixels. */
  static Layout merged(List<Staining> rounds) {
    Staining first = rounds.get(0);
    return first.layout.withChannels(
        rounds.stream()
            .flatMap(
                round ->
                    round.layout.valueChannelNames().stream()
                        .map(channel -> round.name + " " + channel))
            .toList(),
        rounds.stream().allMatch(round -> round.hasTypeOf(first)));
  }
}
