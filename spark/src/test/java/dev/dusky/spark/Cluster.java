package dev.dusky.spark;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.spark.launcher.JavaModuleOptions;

/** A stand-alone master and two workers, as processes on loopback. Dusky reaches them only in a submitted jar. */
final class Cluster implements AutoCloseable {
    private static final Path HOME = Path.of("target/spark-home").toAbsolutePath();
    private static final String LOOPBACK = "127.0.0.1";
    private static final String LIGHT = "-XX:TieredStopAtLevel=1";
    private final Path folder;
    private final String master;
    private final List<Process> processes = new ArrayList<>();
    /** How a submitted job ended. */
    record Outcome(int status, String log) {}

    Cluster(Path folder) throws IOException {
        this.folder = folder;
        String port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = Integer.toString(free.getLocalPort());
        }
        master = "spark://" + LOOPBACK + ":" + port;
        start(
                "master",
                List.of(
                        "-Dspark.master.rest.enabled=false",
                        "org.apache.spark.deploy.master.Master",
                        "--host",
                        LOOPBACK,
                        "--port",
                        port,
                        "--webui-port",
                        "0"));
    }
    /** Returns once the master knows both workers. */
    void startWorkers() throws IOException, InterruptedException {
        await("master", "I have been elected leader");
        for (String name : List.of("first", "second")) {
            start(
                    name,
                    List.of(
                            "org.apache.spark.deploy.worker.Worker",
                            "--host",
                            LOOPBACK,
                            "--webui-port",
                            "0",
                            "--cores",
                            "1",
                            "--memory",
                            "1g",
                            "--work-dir",
                            folder.resolve(name).toString(),
                            master));
        }
        await("first", "Successfully registered");
        await("second", "Successfully registered");
    }
    /** Submits the packaged jar, with settings for spark-submit and arguments for the job. */
    Outcome submit(List<String> settings, String... arguments) throws IOException, InterruptedException {
        String name = "job-" + processes.size();
        Process job = start(
                name,
                Stream.of(
                                List.of(
                                        "org.apache.spark.deploy.SparkSubmit",
                                        "--master",
                                        master,
                                        "--executor-memory",
                                        "600m",
                                        "--conf",
                                        "spark.ui.enabled=false",
                                        "--conf",
                                        "spark.executor.extraJavaOptions=" + LIGHT,
                                        "--conf",
                                        "spark.cores.max=2",
                                        "--conf",
                                        "spark.scheduler.minRegisteredResourcesRatio=1"),
                                settings,
                                List.of(Path.of("target/dusky-spark.jar")
                                        .toAbsolutePath()
                                        .toString()),
                                List.of(arguments))
                        .flatMap(List::stream)
                        .toList());
        if (!job.waitFor(10, TimeUnit.MINUTES)) {
            throw new IllegalStateException("The job hangs: " + log(name));
        }
        return new Outcome(job.exitValue(), log(name));
    }

    @Override
    public void close() {
        List<ProcessHandle> all = processes.stream()
                .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        processes.forEach(process -> process.onExit().join());
    }

    private Process start(String name, List<String> arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(Stream.of(
                        List.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                LIGHT,
                                "-Xmx700m",
                                "-cp",
                                HOME.resolve("jars") + File.separator + "*"),
                        List.of(JavaModuleOptions.defaultModuleOptionArray()),
                        arguments)
                .flatMap(List::stream)
                .toList());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        HOME.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        LOOPBACK,
                        "SPARK_LOCAL_HOSTNAME",
                        LOOPBACK,
                        "SPARK_LOCAL_DIRS",
                        folder.toString()));
        processes.add(builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile())
                .start());
        return processes.get(processes.size() - 1);
    }

    private void await(String name, String sign) throws IOException, InterruptedException {
        for (int look = 0; !log(name).contains(sign); look++) {
            if (look == 1500 || !processes.stream().allMatch(Process::isAlive)) {
                throw new IllegalStateException("The " + name + " did not " + "start: " + log(name));
            }
            Thread.sleep(200);
        }
    }

    private String log(String name) throws IOException {
        return Files.readString(folder.resolve(name + ".log"), StandardCharsets.ISO_8859_1);
    }
}
