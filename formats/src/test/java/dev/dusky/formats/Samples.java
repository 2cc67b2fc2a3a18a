package dev.dusky.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.data.Table;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.io.ReadOptions;
import dev.dusky.io.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files that the scripts in the folder {@code files} wrote. Expected values are those of the scripts. */
final class Samples {
    private static final Path FOLDER = Path.of("src/test/resources/files");

    private Samples() {}

    static Stream<String> all() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files
                    .map(file -> file.getFileName().toString())
                    .filter(name -> name.matches(".*\\.(sas7bdat|xpt|z?sav|dta|parquet)"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    static byte[] bytes(String name) {
        try {
            return Files.readAllBytes(FOLDER.resolve(name));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static Table read(String name) {
        return read(bytes(name));
    }

    static Table read(byte[] bytes) {
        return Tables.read(new ByteArrayInputStream(bytes), ReadOptions.defaults());
    }

    /** A file with some bytes replaced, each of which is given as one character. */
    static byte[] edited(String name, String from, String to) {
        String whole = new String(bytes(name), StandardCharsets.ISO_8859_1);
        assertThat(whole).contains(from);
        return whole.replace(from, to).getBytes(StandardCharsets.ISO_8859_1);
    }

    static List<String> cells(Table table, String title) {
        return IntStream.range(0, table.rowCount())
                .mapToObj(table.column(title)::cell)
                .toList();
    }

    static List<String> written(Table table, String title) {
        StoredColumn column = StoredTables.columns(table).stream()
                .filter(stored -> stored.title().equals(title))
                .findFirst()
                .orElseThrow();
        return IntStream.range(0, column.size()).mapToObj(column::written).toList();
    }
}
