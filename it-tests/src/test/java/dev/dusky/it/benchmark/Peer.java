package dev.dusky.it.benchmark;

/**
 * An R package's time and log-likelihood on a workload.
 *
 * @param process the seconds of the whole run, which made one fit only if that is slow
 */
record Peer(String name, String threads, double seconds, double logLikelihood, double process) {
    /** The script repeats a fit until so many seconds have passed. */
    private static final double PERIOD = 1.5;
    /** R's start and the reading of the data, which are not timed, take less than this. */
    private static final double PREPARATION = 4;
    /** A peer is stopped once it can no longer be the fastest. */
    static Peer fastest(Workload workload) {
        Peer best = new Peer("", "", Double.NaN, Double.NaN, Double.NaN);
        for (String peer : workload.peers()) {
            String[] words = peer.split(" ");
            long limit = Double.isNaN(best.seconds) || workload.isSmall() ? 0 : Math.round(best.seconds + PREPARATION);
            long start = System.nanoTime();
            double[] result = run(workload, words[0], words[1], limit, PERIOD);
            if (result.length == 2 && !(result[0] > best.seconds)) {
                best = new Peer(words[0], words[1], result[0], result[1], (System.nanoTime() - start) / 1e9);
            }
        }
        return best;
    }

    /** The seconds of a whole process that reads the file and fits once. */
    double wholeProcess(Workload workload) {
        return name.isEmpty() || seconds > 2 * PERIOD
                ? process
                : Clock.seconds(() -> run(workload, name, threads, 0, 0));
    }

    private static double[] run(Workload workload, String name, String threads, long limit, double period) {
        return Programs.numbers(
                "env",
                "OPENBLAS_NUM_THREADS=" + threads,
                "timeout",
                Long.toString(limit),
                "Rscript",
                "benchmarks/peer.R",
                name,
                threads,
                workload.file().toString(),
                workload.family,
                workload.peerFormula(),
                workload.zeroInflation(),
                workload.peerDispersion(),
                Double.toString(period));
    }
}
