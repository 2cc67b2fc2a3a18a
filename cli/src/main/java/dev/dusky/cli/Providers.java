package dev.dusky.cli;

import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import java.util.List;

/** The installed services, with those of any plugins. */
record Providers(List<Estimator> methods, List<Model> families, List<CovarianceStructure> structures) {}
