package dev.dusky.report.html;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A range of values with its tick marks. */
record Axis(double low, double high, List<Tick> ticks) {
    /** A place on an axis, and what is written there. */
    record Tick(double at, String label) {}

    /** With round numbers, which have the same decimal places. */
    static Axis of(double low, double high) {
        double power = Math.pow(10, Math.floor(Math.log10((high - low) / 5)));
        double step = power
                * DoubleStream.of(1, 2, 5, 10)
                        .filter(multiple -> (high - low) / (multiple * power) <= 6)
                        .findFirst()
                        .orElse(10);
        if (!(step > 0 && Double.isFinite(step))) {
            return new Axis(low, high, List.of());
        }
        BigDecimal unit = new BigDecimal(step).round(new MathContext(1)).stripTrailingZeros();
        List<BigDecimal> marks = IntStream.rangeClosed(0, 6)
                .mapToObj(i -> unit.multiply(new BigDecimal(Math.ceil(low / step) + i)))
                .filter(mark -> mark.doubleValue() <= high)
                .toList();
        return new Axis(
                low,
                high,
                marks.stream()
                        .map(mark -> new Tick(mark.doubleValue(), label(mark)))
                        .toList());
    }

    /** The range of the finite values, with a margin. */
    static Axis around(DoubleStream values) {
        DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
        if (range.getCount() == 0) {
            return of(-1, 1);
        }
        double width = range.getMax() - range.getMin();
        double margin =
                width > 1e-12 * Math.abs(range.getMax()) ? 0.05 * width : Math.max(0.5, 0.1 * Math.abs(range.getMax()));
        return of(range.getMin() - margin, range.getMax() + margin);
    }

    static Axis around(double[]... values) {
        return around(Arrays.stream(values).flatMapToDouble(Arrays::stream));
    }

    /** Names at 0, 1, 2 and so on. */
    static Axis ofNames(List<String> names) {
        return new Axis(
                -0.5,
                names.size() - 0.5,
                IntStream.range(0, names.size())
                        .mapToObj(i -> new Tick(i, names.get(i)))
                        .toList());
    }

    /** The same range of logarithms, marked with the ratios that they stand for. */
    Axis asRatios() {
        if (high - low < 1.5) {
            return marked(of(Math.exp(low), Math.exp(high)).ticks.stream()
                    .map(tick -> new Tick(Math.log(tick.at), tick.label)));
        }
        double decades = (high - low) / Math.log(10);
        int stride = (int) Math.ceil(decades / 5);
        return marked(IntStream.rangeClosed(-300, 300)
                .filter(exponent -> exponent % stride == 0)
                .boxed()
                .flatMap(exponent -> (decades < 2.4 ? Stream.of(1, 2, 5) : decades < 4 ? Stream.of(1, 3) : Stream.of(1))
                        .map(digit -> BigDecimal.valueOf(digit, -exponent)))
                .map(ratio -> new Tick(Math.log(ratio.doubleValue()), label(ratio))));
    }

    /** The same range of days since 1970, marked with dates. */
    Axis asDates() {
        int months = IntStream.of(1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200)
                .filter(step -> (high - low) / (30.5 * step) <= 4.5)
                .findFirst()
                .orElse(12_000);
        if (high - low > 75) {
            LocalDate start = LocalDate.ofEpochDay((long) low).withDayOfYear(1);
            return marked(Stream.iterate(
                            start.minusYears(Math.floorMod(start.getYear(), Math.max(1, months / 12))),
                            day -> day.toEpochDay() <= high,
                            day -> day.plusMonths(months))
                    .map(day ->
                            new Tick((double) day.toEpochDay(), day.toString().substring(0, months < 12 ? 7 : 4))));
        }
        return marked(ticks.stream()
                .filter(tick -> tick.at == Math.rint(tick.at))
                .map(tick ->
                        new Tick(tick.at, LocalDate.ofEpochDay((long) tick.at).toString())));
    }

    /** The same range with those of some other ticks that lie in it. */
    Axis marked(Stream<Tick> others) {
        return new Axis(low, high, others.filter(tick -> contains(tick.at)).toList());
    }

    boolean contains(double value) {
        return value >= low && value <= high;
    }

    /** How far along a value lies, from 0 to 1; a value beyond the range is put at its end. */
    double share(double value) {
        return Math.max(0, Math.min(1, (value - low) / (high - low)));
    }

    private static String label(BigDecimal mark) {
        if (mark.signum() == 0) {
            return "0";
        }
        String plain = mark.toPlainString();
        String scientific =
                mark.stripTrailingZeros().toString().replace("E+", "e").replace('E', 'e');
        return plain.length() > 9 && scientific.length() < plain.length() ? scientific : plain;
    }
}
