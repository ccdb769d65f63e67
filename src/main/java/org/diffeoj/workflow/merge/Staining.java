package org.diffeoj.workflow.merge;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.pair.ChannelChoice;

/**
 * One round of staining: an image whose channels have names. Its pixels are read when they are
 * needed.
 */
record Staining(String name, ImagePlus image, Layout layout) {
  static Staining open(String name, Path file) {
    ImagePlus image = ImageFiles.openVirtual(file);
    if (image.getNFrames() > 1) {
      throw new InputException(
          "'" + file + "' has several frames. Give each round as a file of its own.");
    }
    return new Staining(name, image, Layout.of(image));
  }

  /** As the file has them, or else by colour or number. */
  List<String> channelNames() {
    boolean colours = layout.valueChannels() > layout.channels();
    List<String> names = new ArrayList<>();
    for (int c = 0; c < layout.valueChannels(); c++) {
      String own = colours ? List.of("red", "green", "blue").get(c % 3) : layout.name(c);
      names.add(own.isBlank() ? "channel " + (c + 1) : own);
    }
    return names;
  }

  /** Whether its values can be stored in the other's type. */
  boolean hasTypeOf(Staining other) {
    SampleType type = layout.samples.type();
    return type == other.layout.samples.type()
        && !layout.samples.isScaled()
        && (type == SampleType.UINT8 || type == SampleType.UINT16);
  }

  /** What is registered: a channel by its number or its name, or the mean of all. */
  Image shared(String channel) {
    if (channel.matches("(?i)\\d+|mean")) {
      return ChannelChoice.of(channel, layout.valueChannels(), layout.valueChannels(), false)
          .ofTemplate(Images.frame(image, 0));
    }
    Image all = Images.frame(image, 0);
    return Image.of(all.geometry(), all.channels().get(indexOf(channel)));
  }

  /** The channel of that name or, failing that, the only one that has it in its name. */
  int indexOf(String channel) {
    List<String> names = channelNames().stream().map(own -> own.toLowerCase(Locale.ROOT)).toList();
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
              + String.join(", ", channelNames())
              + ". Give a name or a number that all rounds share.");
    }
    return names.indexOf(fitting.get(0));
  }
}
