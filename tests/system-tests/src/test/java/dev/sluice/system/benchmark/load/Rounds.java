package dev.sluice.system.benchmark.load;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Servers take short turns, round after round, each on connections that it keeps. A shared machine's speed swings from
 * second to second, so two servers are compared within each round.
 */
public final class Rounds {
    private static final Duration WARM_UP = Duration.ofSeconds(6);
    private static final double SHORTEST_TURN_MILLIS = 300;
    /** A turn's last answers come with connections idle, which would count against a slow server. */
    private static final int FEWEST_ANSWERS = 80;

    private final Map<Target, List<Generator.Reading>> readings = new LinkedHashMap<>();

    private record Player(Target target, Generator generator, Duration turn) {}

    public Rounds(int count, List<Target> targets) throws IOException {
        this(count, WARM_UP, targets);
    }

    public Rounds(int count, Duration warmUp, List<Target> targets) throws IOException {
        List<Generator> generators = new ArrayList<>();
        List<Player> players = new ArrayList<>();
        try {
            for (Target target : targets) {
                Generator generator = new Generator(target);
                generators.add(generator);
                double millis = Math.max(
                        SHORTEST_TURN_MILLIS,
                        FEWEST_ANSWERS * 1000 / generator.run(warmUp).perSecond());
                players.add(new Player(target, generator, Duration.ofMillis((long) millis)));
                readings.put(target, new ArrayList<>());
            }
            for (int round = 0; round < count; round++) {
                for (Player player : players) {
                    readings.get(player.target()).add(player.generator().run(player.turn()));
                }
                // So that no server always follows the same one.
                Collections.shuffle(players, new Random(round));
            }
        } finally {
            for (Generator generator : generators) {
                generator.close();
            }
        }
    }

    public Spread of(Target target, ToDoubleFunction<Generator.Reading> measure) {
        return Spread.of(readings.get(target).stream().mapToDouble(measure));
    }

    /** How many times as many answers a second the first gives. */
    public Spread ratio(Target ours, Target theirs) {
        return Spread.of(IntStream.range(0, readings.get(ours).size())
                .mapToDouble(round -> readings.get(ours).get(round).perSecond()
                        / readings.get(theirs).get(round).perSecond()));
    }
}
