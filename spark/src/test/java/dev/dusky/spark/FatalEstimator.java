package dev.dusky.spark;

import dev.dusky.Dusky;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** A plugin that fits as laplace does, but once, in the middle of a job, ends its executor's process. */
public final class FatalEstimator implements Estimator {
    private static final AtomicInteger FITS = new AtomicInteger();

    @Override
    public String name() {
        return "fatal";
    }

    @Override
    public String description() {
        return "Laplace, with the loss of an executor.";
    }

    @Override
    public Optional<String> refusal(Design design) {
        return Optional.empty();
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        String marker = System.getenv("FATAL_MARKER");
        try {
            if (marker != null && FITS.incrementAndGet() == 5 && new File(marker).createNewFile()) {
                Runtime.getRuntime().halt(1);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return Dusky.estimators().stream()
                .filter(method -> method.name().equals("laplace"))
                .findFirst()
                .orElseThrow()
                .fit(design, settings);
    }
}
