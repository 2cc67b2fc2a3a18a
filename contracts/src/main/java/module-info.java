/** JUnit suites for the authors of plugins. */
module dev.dusky.contracts {
    requires transitive dev.dusky;
    requires transitive org.junit.jupiter.api;
    requires commons.math3;
    requires org.assertj.core;

    exports dev.dusky.contracts;
}
