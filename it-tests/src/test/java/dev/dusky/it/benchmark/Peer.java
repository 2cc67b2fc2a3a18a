package dev.dusky.it.benchmark;

/** An R package's time and log-likelihood on a workload. */
record Peer(String name, double seconds, double logLikelihood) {
    /** R's start and the reading of the data, which are not timed, take less than this. */
    private static final double PREPARATION = 4;
    /** A peer is stopped once it can no longer be the fastest. */
    static Peer fastest(Workload workload) {
        Peer best = new Peer("", Double.NaN, Double.NaN);
        for (String peer : workload.peers()) {
            String[] words = peer.split(" ");
            long limit = Double.isNaN(best.seconds) || workload.isSmall() ? 0 : Math.round(best.seconds + PREPARATION);
            double[] result = Programs.numbers(
                    "env",
                    "OPENBLAS_NUM_THREADS=" + words[1],
                    "timeout",
                    Long.toString(limit),
                    "Rscript",
                    "benchmarks/peer.R",
                    words[0],
                    words[1],
                    workload.file().toString(),
                    workload.family,
                    workload.peerFormula(),
                    workload.zeroInflation(),
                    workload.peerDispersion());
            if (result.length == 2 && !(result[0] > best.seconds)) {
                best = new Peer(words[0], result[0], result[1]);
            }
        }
        return best;
    }
}
