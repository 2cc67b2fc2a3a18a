package dev.dusky.internal.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Reads categories from names such as {@code low|high}, where nothing else gives them: in what a user types, an older
 * saved fit, or a family that does not list them. A category may itself hold a bar.
 */
public final class ThresholdNames {
    private ThresholdNames() {}

    /** The name of the threshold above the category at a position. */
    public static String of(List<String> categories, int position) {
        return categories.get(position) + "|" + categories.get(position + 1);
    }

    /** For all of a model's thresholds; their positions if the names do not say. */
    public static List<String> categories(List<String> thresholds) {
        return thresholds.isEmpty()
                ? List.of()
                : chains(thresholds).stream()
                        .filter(chain -> chain.size() > thresholds.size())
                        .findFirst()
                        .orElseGet(() -> IntStream.rangeClosed(1, thresholds.size() + 1)
                                .mapToObj(Integer::toString)
                                .toList());
    }

    /** The sequences of categories that some of the names link up, the longest first. */
    public static List<List<String>> chains(Collection<String> names) {
        List<List<String>> chains = new ArrayList<>();
        for (String name : names) {
            for (int bar = name.indexOf('|'); bar >= 0; bar = name.indexOf('|', bar + 1)) {
                chains.add(follow(name.substring(0, bar), name, names));
            }
        }
        chains.sort(Comparator.comparingInt(chain -> -chain.size()));
        return chains;
    }

    private static List<String> follow(String lowest, String first, Collection<String> names) {
        List<String> left = new ArrayList<>(names);
        List<String> chain = new ArrayList<>(List.of(lowest));
        for (Optional<String> next = Optional.of(first); next.isPresent(); ) {
            left.remove(next.get());
            String category = next.get().substring(chain.get(chain.size() - 1).length() + 1);
            chain.add(category);
            next = left.stream().filter(name -> name.startsWith(category + "|")).findFirst();
        }
        return chain;
    }
}
