package dev.dusky.spark;

import dev.dusky.Analysis;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.internal.tidy.TidyFits;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Many fits on a cluster, with the results that threads give for the same seed. The executors need the same providers
 * as the driver.
 */
public final class DuskySpark {
    private DuskySpark() {}
    /** A runner for the bootstrap and for studies, with four tasks for each of the cluster's cores. */
    public static ReplicateRunner runner(SparkSession session) {
        return runner(session, usualPartitions(session));
    }
    /** A runner that divides the replicates among this many tasks. */
    public static ReplicateRunner runner(SparkSession session, int partitions) {
        if (partitions < 1) {
            throw new InputException(Code.SETTING, "There must be at least 1 partition, not " + partitions + ".");
        }
        return new ClusterRunner(JavaSparkContext.fromSparkContext(session.sparkContext()), partitions);
    }
    /**
     * Fits the rows of each combination of the keys' values, and gives the columns of {@link
     * dev.dusky.inference.GroupFits}, in no particular order. A string column is numeric if all its cells are numbers,
     * which takes one pass over the data at once. The columns that the model uses of a group's rows must fit in one
     * executor.
     */
    public static Dataset<Row> fitBy(Dataset<Row> data, List<String> keys, Analysis analysis) {
        List<String> names = TidyFits.keyNames(keys);
        return fitBy(
                RowTables.only(data, RowTables.needed(List.of(data.columns()), keys, analysis)), keys, names, analysis);
    }

    private static Dataset<Row> fitBy(Dataset<Row> data, List<String> keys, List<String> names, Analysis analysis) {
        RowTables tables = new RowTables(data);
        StructType schema = new StructType();
        for (int k = 0; k < keys.size(); k++) {
            schema = schema.add(names.get(k), tables.typeOf(keys.get(k)));
        }
        for (String name : TidyFits.COLUMNS) {
            schema = schema.add(
                    name,
                    name.equals("estimate") || name.equals("standardError")
                            ? DataTypes.DoubleType
                            : DataTypes.StringType);
        }
        Broadcast<Parcel<Analysis>> shared = JavaSparkContext.fromSparkContext(
                        data.sparkSession().sparkContext())
                .broadcast(new Parcel<>(analysis));
        FlatMapFunction<Row, Row> fit =
                group -> TidyFits.fit(shared.value().open(), tables.table(group.getList(1))).stream()
                        .map(line -> row(group.getStruct(0), line))
                        .iterator();
        // Spark sizes partitions by their bytes, and would leave all the fits of a small table to one core.
        int partitions = usualPartitions(data.sparkSession());
        return data.select(
                        functions
                                .struct(keys.stream().map(tables::key).toArray(org.apache.spark.sql.Column[]::new))
                                .as("key"),
                        tables.cells().as("cells"))
                .repartition(partitions, functions.col("key"))
                .groupBy("key")
                .agg(functions.collect_list("cells"))
                .flatMap(fit, Encoders.row(schema));
    }

    /** There is a floor because executors may still be joining when the job is planned. */
    private static int usualPartitions(SparkSession session) {
        return Math.max(16, 4 * session.sparkContext().defaultParallelism());
    }

    private static Row row(Row key, TidyFits.Line line) {
        return RowFactory.create(Stream.<Object>concat(
                        IntStream.range(0, key.size()).mapToObj(key::get),
                        Stream.<Object>of(
                                        line.method(),
                                        line.kind(),
                                        line.group(),
                                        line.term(),
                                        line.estimate(),
                                        line.standardError(),
                                        line.message())
                                .map(cell -> cell.equals("") || cell.equals(Double.NaN) ? null : cell))
                .toArray());
    }
}
