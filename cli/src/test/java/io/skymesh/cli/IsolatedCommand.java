package io.skymesh.cli;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the command in this JVM, with a user's jar on its class path. That is many times faster than
 * a JVM for each command. Skymesh loads its plug-ins only once, so each jar needs its own copy of
 * Skymesh's classes, which a class loader provides.
 */
final class IsolatedCommand {
  private final ClassLoader loader;

  IsolatedCommand(Path jar) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    urls.add(jar.toUri().toURL());
    loader = new URLClassLoader(urls.toArray(URL[]::new), new LibrariesOnly());
  }

  /** Runs a command that opens no socket. Any paths in it must be absolute. */
  OutsideJar.Result run(String... arguments) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    ClassLoader realLoader = Thread.currentThread().getContextClassLoader();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try {
      System.setOut(new PrintStream(out, true, StandardCharsets.UTF_8));
      System.setErr(new PrintStream(err, true, StandardCharsets.UTF_8));
      Thread.currentThread().setContextClassLoader(loader);
      Class<?> main = loader.loadClass(Main.class.getName());
      Constructor<?> constructor = main.getDeclaredConstructor();
      constructor.setAccessible(true);
      Object status =
          main.getMethod("execute", Object.class, String[].class)
              .invoke(null, constructor.newInstance(), arguments);
      return new OutsideJar.Result(
          (Integer) status,
          out.toString(StandardCharsets.UTF_8),
          err.toString(StandardCharsets.UTF_8));
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    } finally {
      Thread.currentThread().setContextClassLoader(realLoader);
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  /** Shares the libraries that this JVM has already loaded, but none of Skymesh's classes. */
  private static final class LibrariesOnly extends ClassLoader {
    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (name.startsWith("io.skymesh.")) {
        throw new ClassNotFoundException(name);
      }
      return super.loadClass(name, resolve);
    }
  }
}
