package dev.sluice.testkit.fuzz;

import java.io.ByteArrayOutputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Repeats each short piece of each example in place, up to the size of the largest request. That finds work which grows
 * faster than the input, and recursion, which the fuzzer's small inputs cannot show.
 */
final class Stretcher {
    private static final int SIZE = 1 << 20;
    private static final int LONGEST_PIECE = 2;
    private static final int PLACES = 120;

    private Stretcher() {}

    /** The arguments are the target class and the folder of examples. */
    public static void main(String[] arguments) throws Exception {
        Method target = Class.forName(arguments[0]).getMethod("fuzzerTestOneInput", byte[].class);
        ExecutorService worker = Executors.newSingleThreadExecutor(task -> {
            Thread thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
        });
        List<Path> examples;
        try (Stream<Path> files = Files.list(Path.of(arguments[1]))) {
            examples = files.sorted().toList();
        }
        for (Path file : examples) {
            byte[] example = Files.readAllBytes(file);
            for (int at = 0; at < example.length; at += 1 + example.length / PLACES) {
                for (int length = 1; length <= LONGEST_PIECE && at + length <= example.length; length++) {
                    byte[] input = stretched(example, at, length);
                    System.out.printf("%s, with %d bytes repeated at %d%n", file, length, at);
                    worker.submit(() -> target.invoke(null, (Object) input)).get(10, TimeUnit.SECONDS);
                }
            }
        }
    }

    private static byte[] stretched(byte[] example, int at, int length) {
        ByteArrayOutputStream input = new ByteArrayOutputStream(SIZE + example.length);
        input.write(example, 0, at);
        while (input.size() < SIZE) {
            input.write(example, at, length);
        }
        input.write(example, at, example.length - at);
        return input.toByteArray();
    }
}
