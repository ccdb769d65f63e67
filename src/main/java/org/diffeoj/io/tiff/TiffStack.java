package org.diffeoj.io.tiff;

import java.io.IOException;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.files.FileErrors;

/**
 * The pages that make up the image in a TIFF file, and their order.
 *
 * @param levels the pages of each resolution, the finest first
 * @param tags those of the first page
 */
record TiffStack(
    List<List<TiffPage>> levels, PlaneOrder order, TiffFile.Directory tags, List<Path> companions) {
  /** Makers whose axes or places are in tags of their own. */
  private static final Map<Integer, String> MAKERS_TAGS =
      Map.of(34412, "Zeiss LSM", 34361, "Olympus FluoView", 65420, "Hamamatsu NDPI");

  private static final Map<String, String> MAKERS_WORDS =
      Map.of(
          "PerkinElmer-QPI",
          "Akoya QPTIFF",
          "leica-microsystems.com/scn",
          "Leica SCN",
          "DPUfsImport",
          "Philips slide",
          "frameNumbers =",
          "ScanImage",
          "state.configPath",
          "ScanImage");

  static TiffStack of(TiffFile file, String text, TiffDescription imageJ, List<String> notes)
      throws IOException {
    TiffFile.Directory tags = file.first();
    refuseMakers(file, tags, text);
    Optional<ShapedDescription> shaped = ShapedDescription.of(file.path, text);
    TiffPage first = new TiffPage(file, tags);
    // ImageJ, MetaMorph and tifffile can put the pixels of all pages behind those of the first.
    int promised =
        shaped
            .filter(ShapedDescription::truncated)
            .map(own -> own.pages(first))
            .orElse(
                Math.max(
                    imageJ.count("images"), tags.numbers(TiffFile.METAMORPH_PLANES).length / 2));
    boolean cut =
        imageJ.has("images") && tags.next == 0 && file.length < first.start() + 2 * first.bytes();
    List<List<TiffPage>> levels = new ArrayList<>();
    if (promised > 1 && !cut && isContiguous(file, tags, first)) {
      file.require(first.start(), (double) first.bytes() * promised);
      levels.add(
          new AbstractList<>() {
            @Override
            public TiffPage get(int index) {
              return first.behind(index);
            }

            @Override
            public int size() {
              return promised;
            }
          });
    } else {
      tags = listed(file, levels);
    }
    TiffPage page = levels.get(0).get(0);
    int pages = levels.get(0).size();
    PlaneOrder order =
        shaped.isPresent()
            ? shaped.get().order(page, pages)
            : order(file, imageJ, page, pages, notes);
    return new TiffStack(levels, order, tags, List.of());
  }

  static TiffStack of(TiffFile file, OmeImage ome, List<String> notes) throws IOException {
    List<TiffFile.Directory> own = file.directories();
    PlaneOrder order = ome.order(new TiffPage(file, own.get(0)).samples.count);
    List<OmeImage.Place> places = ome.places(order, own.size());
    Map<OmeImage.Place, List<TiffPage>> pyramids = new HashMap<>();
    Map<Path, List<OmeImage.Place>> byFile =
        places.stream().collect(Collectors.groupingBy(OmeImage.Place::file));
    for (Map.Entry<Path, List<OmeImage.Place>> part : byFile.entrySet()) {
      try (TiffFile other = new TiffFile(part.getKey())) {
        List<TiffFile.Directory> all = other.directories();
        for (OmeImage.Place place : part.getValue()) {
          if (place.directory() >= all.size()) {
            throw FileErrors.truncated(other.path);
          }
          pyramids.put(place, pyramid(other, all.get(place.directory())));
        }
      }
    }
    if (ome.images() > 1) {
      notes.add(
          "It holds "
              + ome.images()
              + " images, of which the first is used. For another, add #2 or the like to the path; that needs Bio-Formats.");
    }
    List<List<TiffPage>> levels = byLevel(file, places.stream().map(pyramids::get).toList());
    return new TiffStack(
        levels,
        order.ofPages(levels.get(0).get(0)),
        own.get(0),
        byFile.keySet().stream()
            .filter(part -> byFile.size() > 1 || !part.equals(file.path))
            .sorted()
            .toList());
  }

  TiffPage first() {
    return levels.get(0).get(0);
  }

  /** A sample of a slice in a page. */
  record Plane(TiffPage page, int sample, int z) {}

  Plane plane(int level, int channel, int slice, int frame) {
    int stored = order.stored(channel, slice, frame);
    int samples = first().samples.count;
    int depth = first().depth;
    int within = stored % (samples * depth);
    TiffPage page = levels.get(level).get(stored / (samples * depth));
    return first().samples.interleaved > 1
        ? new Plane(page, within % samples, within / samples)
        : new Plane(page, within / depth, within % depth);
  }

  /** Adds the pages that have directories, without thumbnails, and returns the first one's. */
  private static TiffFile.Directory listed(TiffFile file, List<List<TiffPage>> levels)
      throws IOException {
    List<TiffFile.Directory> all = file.directories();
    TiffFile.Directory main = all.get(0);
    for (TiffFile.Directory tags : all) {
      main = main.isSecondary() && width(tags) > width(main) ? tags : main;
    }
    List<List<TiffPage>> pyramids = new ArrayList<>();
    List<TiffPage> smaller = new ArrayList<>();
    for (TiffFile.Directory tags : all) {
      boolean mask = (tags.number(TiffFile.SUBFILE_TYPE, 0) & 4) != 0 && tags != main;
      // A slide's further pages are its levels and its label, marked or not.
      boolean lesser =
          width(tags) < width(main) && (tags.isSecondary() || main.has(TiffFile.TILE_WIDTH));
      if (!lesser && !mask) {
        pyramids.add(pyramid(file, tags));
      } else if (!mask && tags.has(TiffFile.TILE_WIDTH)) {
        smaller.add(new TiffPage(file, tags));
      }
    }
    if (pyramids.size() == 1) {
      pyramids.get(0).addAll(smaller);
    }
    levels.addAll(byLevel(file, pyramids));
    return main;
  }

  private static long width(TiffFile.Directory tags) throws IOException {
    return tags.number(TiffFile.WIDTH, 0);
  }

  /** A page and the reduced copies that it points to. */
  private static List<TiffPage> pyramid(TiffFile file, TiffFile.Directory tags) throws IOException {
    List<TiffPage> pages = new ArrayList<>(List.of(new TiffPage(file, tags)));
    for (long offset : pages.get(0).tiled ? tags.numbers(TiffFile.SUB_DIRECTORIES) : new long[0]) {
      pages.add(new TiffPage(file, file.directory(offset)));
    }
    return pages;
  }

  private static List<List<TiffPage>> byLevel(TiffFile file, List<List<TiffPage>> pyramids) {
    List<List<TiffPage>> levels = new ArrayList<>();
    for (int l = 0; l < pyramids.stream().mapToInt(List::size).min().orElse(0); l++) {
      int level = l;
      List<TiffPage> pages = pyramids.stream().map(pyramid -> pyramid.get(level)).toList();
      if (!pages.stream().allMatch(pages.get(0)::isLike)) {
        throw FileErrors.unsupported(file.path, "its pages differ in size or type");
      }
      if (pages.get(0).holdsTheSame(pyramids.get(0).get(0))) {
        levels.add(pages);
      }
    }
    return levels;
  }

  private static PlaneOrder order(
      TiffFile file, TiffDescription imageJ, TiffPage page, int pages, List<String> notes) {
    int channels = imageJ.count("channels");
    int frames = imageJ.count("frames");
    double planes = (double) channels * imageJ.count("slices") * frames;
    if (planes == pages
        || (channels == page.samples.count && planes == (double) pages * channels)) {
      return PlaneOrder.fastestFirst(
              "XY" + imageJ.text("order", "").toUpperCase(Locale.ROOT).replace("XY", ""),
              planes == pages ? channels : 1,
              imageJ.count("slices"),
              frames)
          .ofPages(page);
    }
    if (planes > 1 && pages > 1 && (channels > 1 || frames > 1)) {
      throw FileErrors.damaged(
          file.path,
          "it has "
              + pages
              + " pages, but ImageJ's description of a hyperstack of "
              + (long) planes);
    }
    if (imageJ.count("images") > pages) {
      notes.add(
          "It has "
              + pages
              + " of the "
              + imageJ.count("images")
              + " planes that its description names.");
    }
    return PlaneOrder.fastestFirst("", 1, pages, 1).ofPages(page);
  }

  /** Other programs copy ImageJ's description into files that they lay out differently. */
  private static boolean isContiguous(TiffFile file, TiffFile.Directory tags, TiffPage first)
      throws IOException {
    return first.isRaw()
        && (tags.next == 0
            || new TiffPage(file, file.directory(tags.next)).start()
                == first.start() + first.bytes());
  }

  private static void refuseMakers(TiffFile file, TiffFile.Directory tags, String text) {
    Optional<String> maker =
        Stream.concat(
                MAKERS_TAGS.entrySet().stream()
                    .filter(own -> tags.has(own.getKey()))
                    .map(Map.Entry::getValue),
                MAKERS_WORDS.entrySet().stream()
                    .filter(own -> text.contains(own.getKey()))
                    .map(Map.Entry::getValue))
            .findFirst();
    if (maker.isPresent()) {
      throw FileErrors.unsupported(
          file.path, "it is a " + maker.get() + " file, whose axes only its maker's tags explain");
    }
  }
}
