package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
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

/** Makes the providers in a jar, or in a folder of jars, visible to a command. */
final class Plugins {
    private static final Logger LOG = LoggerFactory.getLogger(Plugins.class);

    private Plugins() {}

    static int runWith(Path place, IntSupplier command) {
        Thread thread = Thread.currentThread();
        ClassLoader original = thread.getContextClassLoader();
        try (URLClassLoader loader = loader(Files.isDirectory(place) ? working(jars(place)) : alone(place))) {
            thread.setContextClassLoader(loader);
            return command.getAsInt();
        } catch (IOException failure) {
            throw new InputException(
                    Code.SETTING, "Cannot read the plugins in " + place + ": " + failure.getMessage() + ".", failure);
        } finally {
            thread.setContextClassLoader(original);
        }
    }

    private static List<Path> jars(Path folder) throws IOException {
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

    /** The user has asked for this very jar, so to go on without it would answer another question. */
    private static List<Path> alone(Path jar) {
        if (!Files.isRegularFile(jar)) {
            throw new InputException(Code.SETTING, "There is no jar or folder '" + jar + "' of plugins.");
        }
        int count;
        try (URLClassLoader trial = loader(List.of(jar))) {
            count = tryProviders(jar, trial);
        } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException failure) {
            throw new InputException(
                    Code.SETTING, "The plugin " + jar + " could not be loaded: " + cause(failure), failure);
        }
        if (count == 0) {
            throw new InputException(
                    Code.SETTING, "The jar " + jar + " lists no family, structure or method in META-INF/services.");
        }
        return List.of(jar);
    }

    /** The jars are tried together, because one may hold another's libraries. One that fails is named and left out. */
    private static List<Path> working(List<Path> jars) throws IOException {
        List<Path> working = new ArrayList<>();
        try (URLClassLoader trial = loader(jars)) {
            for (Path jar : jars) {
                try {
                    tryProviders(jar, trial);
                    working.add(jar);
                } catch (IOException | ReflectiveOperationException | LinkageError | RuntimeException failure) {
                    LOG.warn("The plugin {} could not be loaded, and is left out: {}", jar, cause(failure));
                }
            }
        }
        return working;
    }

    /** Makes each provider that a jar lists, and returns their number. */
    private static int tryProviders(Path jar, ClassLoader trial) throws IOException, ReflectiveOperationException {
        int count = 0;
        try (JarFile file = new JarFile(jar.toFile())) {
            for (Class<? extends Provider> service : List.of(Model.class, CovarianceStructure.class, Estimator.class)) {
                for (String name : providers(file, service)) {
                    Objects.requireNonNull(Class.forName(name, true, trial)
                            .asSubclass(service)
                            .getConstructor()
                            .newInstance()
                            .name());
                    count++;
                }
            }
        }
        return count;
    }

    private static String cause(Throwable failure) {
        return Objects.requireNonNullElse(failure.getCause(), failure).toString();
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
