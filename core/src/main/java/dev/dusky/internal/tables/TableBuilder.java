package dev.dusky.internal.tables;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collects a table row by row: some columns of text, then some of numbers. */
public final class TableBuilder {
    private final List<String> textNames;
    private final List<String> numberNames;
    private final List<List<String>> texts = new ArrayList<>();
    private final List<double[]> numbers = new ArrayList<>();

    public TableBuilder(List<String> textNames, String... numberNames) {
        this.textNames = List.copyOf(textNames);
        this.numberNames = List.of(numberNames);
    }

    public void add(List<String> text, double... values) {
        texts.add(text);
        numbers.add(values);
    }

    public Table build() {
        return Table.of(Stream.concat(
                        IntStream.range(0, textNames.size())
                                .mapToObj(j -> Column.text(
                                        textNames.get(j),
                                        texts.stream().map(row -> row.get(j)).toArray(String[]::new))),
                        IntStream.range(0, numberNames.size())
                                .mapToObj(j -> Column.numeric(
                                        numberNames.get(j),
                                        numbers.stream()
                                                .mapToDouble(row -> row[j])
                                                .toArray())))
                .toList());
    }
}
