package dev.dusky.laplace;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.numerics.mixed.NormalFit;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.util.Optional;

/** Maximum likelihood by the Laplace approximation, which is exact for a linear normal model. */
public final class LaplaceEstimator implements Estimator {
    @Override
    public String name() {
        return "laplace";
    }

    @Override
    public String description() {
        return "Maximum likelihood by the Laplace approximation; exact for Gaussian models.";
    }

    @Override
    public Optional<String> refusal(Design design) {
        return Optional.empty();
    }

    @Override
    public int preference(Design design) {
        return 20;
    }

    @Override
    public Fit fit(Design design, Settings settings) {
        if (NormalFit.applies(design)) {
            return NormalFit.fit(name(), design, settings, false);
        }
        LaplaceFit fit = new LaplaceFit(new Workspace(design, settings));
        return fit.report(name(), fit.maximise()).build();
    }
}
