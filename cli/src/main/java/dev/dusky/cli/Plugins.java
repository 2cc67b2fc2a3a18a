package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import dev.dusky.spi.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntSupplier;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the providers in a folder of jars visible to a command. A jar that does not load is named and left out. */
final class Plugins {
    private static final Logger LOG = LoggerFactory.getLogger(Plugins.class);

    private Plugins() {}

    static int runWith(Path folder, IntSupplier command) {
        Thread thread = Thread.currentThread();
        ClassLoader original = thread.getContextClassLoader();
        try (URLClassLoader loader = loader(working(jars(folder)))) {
            thread.setContextClassLoader(loader);
            return command.getAsInt();
        } catch (IOException failure) {
            throw new InputException(
                    "Cannot read the plugins in " + folder + ": " + failure.getMessage() + ".", failure);
        } finally {
            thread.setContextClassLoader(original);
        }
    }

    private static List<Path> jars(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InputException("There is no folder '" + folder + "' of plugins.");
        }
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> jars = files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
            if (jars.isEmpty()) {
                LOG.warn("The folder {} holds no jar.", folder);
            }
            return jars;
        }
    }

    /** The jars are tried together, because one may hold another's libraries. */
    private static List<Path> working(List<Path> jars) throws IOException {
        List<Path> working = new ArrayList<>();
        try (URLClassLoader trial = loader(jars)) {
            for (Path jar : jars) {
                try (JarFile file = new JarFile(jar.toFile())) {
                    for (Class<? extends Provider> service :
                            List.of(Model.class, CovarianceStructure.class, Estimator.class)) {
                        for (String name : providers(file, service)) {
                            Objects.requireNonNull(Class.forName(name, true, trial)
                                    .asSubclass(service)
                                    .getConstructor()
                                    .newInstance()
                                    .name());
                        }
                    }
                    working.add(jar);
                } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException failure) {
                    LOG.warn(
                            "The plugin {} could not be loaded, and is left out: {}",
                            jar,
                            Objects.requireNonNullElse(failure.getCause(), failure)
                                    .toString());
                }
            }
        }
        return working;
    }

    private static List<String> providers(JarFile jar, Class<? extends Provider> service) throws IOException {
        ZipEntry entry = jar.getEntry("META-INF/services/" + service.getName());
        if (entry == null) {
            return List.of();
        }
        try (InputStream text = jar.getInputStream(entry)) {
            return new String(text.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.replaceAll("#.*", "").strip())
                    .filter(line -> !line.isEmpty())
                    .toList();
        }
    }

    private static URLClassLoader loader(List<Path> jars) throws IOException {
        URL[] urls = new URL[jars.size()];
        for (int i = 0; i < urls.length; i++) {
            urls[i] = jars.get(i).toUri().toURL();
        }
        return new URLClassLoader(urls, Plugins.class.getClassLoader());
    }
}
