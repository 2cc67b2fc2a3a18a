package dev.dusky.report.content;

import dev.dusky.spi.CovarianceStructure;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import dev.dusky.spi.Option;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The installed providers. */
public record Catalogue(List<Estimator> methods, List<Model> families, List<CovarianceStructure> structures) {
    /** One provider, whatever its service. */
    public record Entry(String name, String description, List<String> links, List<Option<?>> options) {}

    /** The entries of each service, under its heading. */
    public Map<String, List<Entry>> sections() {
        Map<String, List<Entry>> sections = new LinkedHashMap<>();
        sections.put(
                "methods",
                methods.stream()
                        .map(method -> new Entry(method.name(), method.description(), List.of(), method.options()))
                        .toList());
        sections.put(
                "families",
                families.stream()
                        .map(family -> new Entry(family.name(), family.description(), family.links(), family.options()))
                        .toList());
        sections.put(
                "structures",
                structures.stream()
                        .map(structure -> new Entry(structure.name(), structure.description(), List.of(), List.of()))
                        .toList());
        return sections;
    }
}
