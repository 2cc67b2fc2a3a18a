package dev.dusky.spark;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What the Spark tests fit, and results in a form that compares exactly. */
final class Samples {
    static final Path SALAMANDER =
            Path.of("../examples/salamander.csv").toAbsolutePath().normalize();
    static final String FORMULA = "mate ~ 0 + cross + (1|female) + (1|male)";
    static final ReplicateRunner THREADS = ReplicateRunner.onThreads(2, (task, share) -> {});

    private Samples() {}

    static Analysis analysis() {
        return Dusky.formula(FORMULA).family("binomial");
    }

    static Table salamander() {
        return Tables.read(SALAMANDER);
    }

    static SparkSession session() {
        // The second number allows a task three attempts.
        return SparkSession.builder()
                .master("local[2,3]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .getOrCreate();
    }
    /** Each row as text, with every digit of its numbers. */
    static List<String> lines(Table table) {
        List<Column> columns = table.columnNames().stream().map(table::column).toList();
        return IntStream.range(0, table.rowCount())
                .mapToObj(row -> line(columns.stream()
                        .map(column -> column.isNumeric() && !column.isMissing(row)
                                ? (Object) column.numbers()[row]
                                : column.cell(row))))
                .toList();
    }

    static List<String> lines(List<Row> rows) {
        return rows.stream()
                .map(row -> line(IntStream.range(0, row.size()).mapToObj(row::get)))
                .toList();
    }
    /** The CSV files that Spark wrote into a folder. */
    static List<String> written(Path folder) throws IOException {
        try (Stream<Path> parts = Files.list(folder)) {
            return parts.filter(part -> part.toString().endsWith(".csv"))
                    .flatMap(part -> lines(Tables.read(part)).stream())
                    .toList();
        }
    }

    private static String line(Stream<?> cells) {
        return cells.map(String::valueOf)
                .map(cell -> cell.matches("-?\\d+") ? cell + ".0" : cell)
                .collect(Collectors.joining("|"));
    }
}
