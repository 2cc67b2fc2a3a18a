package dev.dusky.models;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * When each row is at risk, counted in event times: the tie groups that have an event, numbered through all strata.
 *
 * @param groups each event time's tie group
 * @param first by place, the first event time at which the row is at risk; -1 if there is none
 * @param last likewise the last, which for an event is its own
 */
record Spells(int[] groups, int[] first, int[] last) {
    static Spells of(int[] order, int[] starts, int[] eventEnds, int[] strata, SurvivalTimes times) {
        int[] groups = IntStream.range(0, eventEnds.length)
                .filter(group -> eventEnds[group] > starts[group])
                .toArray();
        // Adding zero makes a negative zero positive, as the search needs.
        double[] instants = Arrays.stream(groups)
                .mapToDouble(group -> times.stops()[order[starts[group]]] + 0.0)
                .toArray();
        Spells spells = new Spells(groups, new int[order.length], new int[order.length]);
        int passed = 0;
        for (int stratum = 0; stratum + 1 < strata.length; stratum++) {
            int opening = passed;
            for (int group = strata[stratum]; group < strata[stratum + 1]; group++) {
                passed += eventEnds[group] > starts[group] ? 1 : 0;
                for (int place = starts[group]; place < starts[group + 1]; place++) {
                    int found = Arrays.binarySearch(instants, opening, passed, times.starts()[order[place]] + 0.0);
                    int entry = found >= 0 ? found + 1 : -found - 1;
                    spells.first[place] = entry < passed ? entry : -1;
                    spells.last[place] = entry < passed ? passed - 1 : -1;
                }
            }
        }
        return spells;
    }

    int timeCount() {
        return groups.length;
    }
}
