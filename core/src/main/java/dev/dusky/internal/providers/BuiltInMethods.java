package dev.dusky.internal.providers;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Feature;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;

/** What is known of Dusky's own methods, whether or not they are installed. */
public final class BuiltInMethods {
    private static final Properties METHODS = read();

    private BuiltInMethods() {}

    /** The name of the method that the manual gives as the default for a design. */
    public static String defaultFor(Design design, Registry<Estimator> installed) {
        String exact = Objects.requireNonNull(METHODS.getProperty("default.per-level-effects"));
        if (design.features().contains(Feature.PER_LEVEL_EFFECTS)
                && installed.names().contains(exact)) {
            return exact;
        }
        String key = "default.otherwise";
        if (design.effectsDistribution().kind() != EffectsDistribution.Kind.NORMAL) {
            key = "default.non-normal-effects";
        } else if (PredictorsLikelihood.isLinearNormal(design)) {
            key = "default.linear-normal";
        }
        return Objects.requireNonNull(METHODS.getProperty(key));
    }

    /** The name of the usual method of maximum likelihood, which is exact for a linear normal model. */
    public static String maximumLikelihood() {
        return Objects.requireNonNull(METHODS.getProperty("default.otherwise"));
    }

    /** The names of those that can compute the likelihood itself: quadrature, which is the cheapest, first. */
    public static List<String> exactMethods() {
        return list("exact-likelihood");
    }

    /** Whether a method with these settings computes the likelihood itself, to a tolerance. A fixed rule need not. */
    public static boolean isExact(String method, Settings settings) {
        return exactMethods().contains(method)
                && settings.options().getOrDefault("points", "0").equals("0");
    }

    /** The artifact that would bring a method; empty if the method is installed, or is not one of Dusky's. */
    public static Optional<String> missingArtifact(Registry<Estimator> installed, String method) {
        return installed.names().contains(method)
                ? Optional.empty()
                : Optional.ofNullable(METHODS.getProperty("artifact." + method));
    }

    /**
     * The installed method of that name.
     *
     * @throws InputException if there is none, with its artifact if it is one of Dusky's
     */
    public static Estimator named(Registry<Estimator> installed, String method) {
        Optional<String> artifact = missingArtifact(installed, method);
        if (artifact.isPresent()) {
            throw new InputException(
                    Code.SETTING,
                    "The method '" + method + "' is not installed. Add the artifact " + artifact.get() + ".");
        }
        return installed.named(method);
    }

    static List<String> list(String key) {
        return List.of(Objects.requireNonNull(METHODS.getProperty(key)).split(",", -1));
    }

    private static Properties read() {
        try (InputStream text = BuiltInMethods.class.getResourceAsStream("methods.properties")) {
            Properties methods = new Properties();
            methods.load(Objects.requireNonNull(text));
            return methods;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
