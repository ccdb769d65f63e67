package org.diffeoj.workflow.pair;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.grid.Fields;
import org.diffeoj.imagej.Layout;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.options.Values;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * Which channels are compared. Every channel is deformed, whatever the choice.
 *
 * @param reference the reference's channels counted from 1, or {@link #ALL} or {@link #MEAN}
 * @param template the same for the template
 */
public record ChannelChoice(List<Integer> reference, List<Integer> template) {
  private static final List<Integer> ALL = List.of(0);
  private static final List<Integer> MEAN = List.of(-1);
  private static final String EXPECTED =
      "all, mean, a number from 1, one for each image such as 2,1, or a list such as 1,2,4 or 1+2";

  /**
   * Reads the option "channel" for a pair with so many channels.
   *
   * @param text null for all channels, or the mean where that makes no sense
   * @param rgb whether either image is RGB, whose colours are not independent stains
   */
  public static ChannelChoice of(
      @Nullable String text, int inReference, int inTemplate, boolean rgb) {
    String usual = rgb || inReference != inTemplate ? "mean" : "all";
    ChannelChoice choice = parse(text == null ? usual : text);
    if (choice.reference.equals(ALL) && inReference != inTemplate) {
      throw new InputException(
          "Channel all needs equally many channels, but the reference has "
              + inReference
              + " and the template "
              + inTemplate
              + ". Choose mean, or a number for each, such as 1,1.");
    }
    requireChannel("reference", choice.reference, inReference);
    requireChannel("template", choice.template, inTemplate);
    return choice;
  }

  /** As {@link #of}, from the images' headers. */
  public static ChannelChoice of(@Nullable String text, Layout reference, Layout template) {
    return of(
        text,
        reference.valueChannels(),
        template.valueChannels(),
        Stream.of(reference, template)
            .anyMatch(layout -> layout.valueChannels() > layout.channels()));
  }

  /** How many channels of an image are compared. */
  public int count(Layout image) {
    return reference.equals(ALL) ? image.valueChannels() : reference.size();
  }

  /** Reads the option without regard to any image. */
  static ChannelChoice parse(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (word.equals("all")) {
      return new ChannelChoice(ALL, ALL);
    }
    if (word.equals("mean")) {
      return new ChannelChoice(MEAN, MEAN);
    }
    if (!word.matches("[1-9][0-9]{0,5}( *[,+] *[1-9][0-9]{0,5}){0,999}")) {
      throw Values.refusal("channel", EXPECTED, text);
    }
    String[] sides = word.split(",", -1).length == 2 ? word.split(",", -1) : new String[] {word};
    List<List<Integer>> lists =
        Stream.of(sides)
            .map(
                side ->
                    Stream.of(side.split("[,+]", -1))
                        .map(number -> Integer.valueOf(number.strip()))
                        .toList())
            .toList();
    if (lists.get(0).size() != lists.get(sides.length - 1).size()) {
      throw Values.refusal("channel", "equally many channels of each image", text);
    }
    return new ChannelChoice(lists.get(0), lists.get(sides.length - 1));
  }

  public Image ofReference(Image image) {
    return select(image, reference);
  }

  public Image ofTemplate(Image image) {
    return select(image, template);
  }

  /** The choice as a user would type it. */
  @Override
  public String toString() {
    return reference.equals(ALL)
        ? "all"
        : reference.equals(MEAN)
            ? "mean"
            : Stream.of(reference, template)
                .distinct()
                .map(side -> side.stream().map(String::valueOf).collect(Collectors.joining("+")))
                .collect(Collectors.joining(","));
  }

  private static void requireChannel(String role, List<Integer> channels, int count) {
    int channel = Collections.max(channels);
    if (channel > count) {
      throw new InputException(
          "The " + role + " has no channel " + channel + ". Choose one from 1 to " + count + ".");
    }
  }

  private static Image select(Image image, List<Integer> channels) {
    if (channels.equals(ALL)) {
      return image;
    }
    return channels.equals(MEAN)
        ? mean(image)
        : Image.of(
            image.geometry(),
            channels.stream().map(channel -> image.channels().get(channel - 1)).toList());
  }

  /** The mean of an image's channels. */
  public static Image mean(Image image) {
    int count = image.channels().size();
    if (count == 1) {
      return image;
    }
    float[] mean = image.geometry().grid().newField();
    for (int c = 0; c < count; c++) {
      Fields.add(1.0 / count, Pixels.toFloats(image, c), mean);
    }
    return Pixels.wrap(image.geometry(), List.of(mean));
  }
}
