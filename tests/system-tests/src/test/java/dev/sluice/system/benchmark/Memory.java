package dev.sluice.system.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.launcher.process.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a process holds, in megabytes of a million bytes. */
final class Memory {
    private Memory() {}

    static double resident(Child process) throws IOException {
        return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
                .sum();
    }

    /** Of a JVM, after a full collection. */
    static double liveHeap(Child process) throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process histogram = new ProcessBuilder(jcmd, String.valueOf(process.pid()), "GC.class_histogram").start();
        String text = new String(histogram.getInputStream().readAllBytes(), UTF_8).strip();
        return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1)) / 1e6;
    }
}
