package dev.dusky.it.benchmark;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.io.Tables;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The warm time of a fit that takes milliseconds. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 20, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class SmallFits {
    @Param("SLEEPSTUDY")
    private Workload workload;

    private Table data;

    @Setup
    public void read() {
        data = Tables.read(workload.file());
    }

    @Benchmark
    public Fit fit() {
        return workload.analysis().fit(data);
    }
}
