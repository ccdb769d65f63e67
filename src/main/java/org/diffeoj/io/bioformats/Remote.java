package org.diffeoj.io.bioformats;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An object or a class of Bio-Formats, which the build knows only by name. */
record Remote(Class<?> type, @Nullable Object target) {
  static Remote ofClass(ClassLoader loader, String name) throws IOException {
    try {
      return new Remote(Class.forName(name, true, loader), null);
    } catch (ClassNotFoundException e) {
      throw new IOException("this Bio-Formats lacks " + name, e);
    }
  }

  Remote newInstance() throws IOException {
    try {
      return new Remote(type, type.getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  Remote field(String name) throws IOException {
    try {
      return of(type.getField(name).get(target));
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  /**
   * Empty if the method returns nothing. A {@code Remote} among the arguments stands for its own.
   */
  Optional<Remote> call(String name, Object... given) throws IOException {
    Object[] arguments = given.clone();
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = given[i] instanceof Remote remote ? remote.as(Object.class) : given[i];
    }
    for (Method method : type.getMethods()) {
      if (method.getName().equals(name) && takes(method.getParameterTypes(), arguments)) {
        try {
          return Optional.ofNullable(method.invoke(target, arguments)).map(Remote::of);
        } catch (ReflectiveOperationException e) {
          throw failure(e);
        }
      }
    }
    throw new IOException("this Bio-Formats lacks " + name);
  }

  <T> T get(Class<T> result, String name, Object... arguments) throws IOException {
    return call(name, arguments).orElseThrow().as(result);
  }

  int count(String name, Object... arguments) throws IOException {
    return get(Integer.class, name, arguments);
  }

  <T> T as(Class<T> own) {
    return own.cast(Objects.requireNonNull(target));
  }

  private static Remote of(Object value) {
    return new Remote(value.getClass(), value);
  }

  private static boolean takes(Class<?>[] types, Object[] arguments) {
    return types.length == arguments.length
        && IntStream.range(0, types.length)
            .allMatch(
                i ->
                    types[i].isInstance(arguments[i])
                        || (types[i] == int.class && arguments[i] instanceof Integer)
                        || (types[i] == boolean.class && arguments[i] instanceof Boolean));
  }

  private static IOException failure(ReflectiveOperationException e) {
    Throwable cause =
        e instanceof InvocationTargetException && e.getCause() != null ? e.getCause() : e;
    if (cause instanceof OutOfMemoryError lack) {
      throw lack;
    }
    return new IOException("Bio-Formats says: " + cause.getMessage(), cause);
  }
}
