package org.diffeoj.fiji.entry;

import ij.ImagePlus;
import java.lang.reflect.Type;
import java.util.Collection;
import net.imglib2.RandomAccessibleInterval;
import org.diffeoj.imagej.PlainImages;
import org.scijava.Priority;
import org.scijava.convert.AbstractConverter;
import org.scijava.convert.Converter;
import org.scijava.plugin.Plugin;

/**
 * Lets a script give a plain ImgLib2 image to a command. Fiji's own converters, which keep a
 * Dataset's axes, come first.
 */
@Plugin(type = Converter.class, priority = Priority.VERY_LOW)
public final class ImgConverter extends AbstractConverter<RandomAccessibleInterval<?>, ImagePlus> {
  /** For SciJava to call. */
  public ImgConverter() {}

  @Override
  public boolean canConvert(Object source, Class<?> wanted) {
    return Menu.isJavaRecent()
        && wanted == ImagePlus.class
        && source instanceof RandomAccessibleInterval
        && PlainImages.isPlain((RandomAccessibleInterval<?>) source);
  }

  @Override
  public boolean canConvert(Object source, Type wanted) {
    return wanted instanceof Class && canConvert(source, (Class<?>) wanted);
  }

  /** The class alone does not tell. */
  @Override
  public boolean canConvert(Class<?> source, Class<?> wanted) {
    return false;
  }

  /** Other plugins' dialogs are to offer no more than before. */
  @Override
  public void populateInputCandidates(Collection<Object> objects) {}

  @Override
  public <T> T convert(Object source, Class<T> wanted) {
    return wanted.cast(PlainImages.copy((RandomAccessibleInterval<?>) source));
  }

  @Override
  public Class<ImagePlus> getOutputType() {
    return ImagePlus.class;
  }

  @Override
  @SuppressWarnings("unchecked") // A class has no type argument.
  public Class<RandomAccessibleInterval<?>> getInputType() {
    return (Class<RandomAccessibleInterval<?>>) (Class<?>) RandomAccessibleInterval.class;
  }
}
