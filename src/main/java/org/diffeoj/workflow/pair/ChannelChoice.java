package org.diffeoj.workflow.pair;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.grid.Fields;
import org.diffeoj.imagej.Layout;
import org.diffeoj.map.Pixels;
import org.diffeoj.options.Values;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * Which channels are compared. Every channel is deformed, whatever the choice.
 *
 * @param reference the reference's channel counted from 1, or {@link #ALL} or {@link #MEAN}
 * @param template the same for the template
 */
public record ChannelChoice(int reference, int template) {
  private static final int ALL = 0;
  private static final int MEAN = -1;
  private static final String EXPECTED = "all, mean, a number from 1, or two numbers such as 2,1";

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
    if (choice.reference == ALL && inReference != inTemplate) {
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
    return reference == ALL ? image.valueChannels() : 1;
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
    if (!word.matches("[1-9][0-9]{0,5}( *, *[1-9][0-9]{0,5})?")) {
      throw Values.refusal("channel", EXPECTED, text);
    }
    String[] numbers = word.split(" *, *", -1);
    return new ChannelChoice(
        Integer.parseInt(numbers[0]), Integer.parseInt(numbers[numbers.length - 1]));
  }

  Image ofReference(Image image) {
    return select(image, reference);
  }

  public Image ofTemplate(Image image) {
    return select(image, template);
  }

  /** The choice as a user would type it. */
  @Override
  public String toString() {
    return switch (reference) {
      case ALL -> "all";
      case MEAN -> "mean";
      default -> reference == template ? Integer.toString(reference) : reference + "," + template;
    };
  }

  private static void requireChannel(String role, int channel, int count) {
    if (channel > count) {
      throw new InputException(
          "The " + role + " has no channel " + channel + ". Choose one from 1 to " + count + ".");
    }
  }

  private static Image select(Image image, int channel) {
    if (channel == ALL) {
      return image;
    }
    return channel == MEAN
        ? mean(image)
        : Image.of(image.geometry(), List.of(image.channels().get(channel - 1)));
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
