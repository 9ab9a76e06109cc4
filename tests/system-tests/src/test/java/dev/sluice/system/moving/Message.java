package dev.sluice.system.moving;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A message whose score is chosen: SpamAssassin gets a rule for each bit of it.
 *
 * @param twentieths its score, in twentieths of a point
 */
record Message(String recipient, String sender, int twentieths) {
    private static final int BITS = 10;

    /** SpamAssassin's settings for those rules. */
    static String rules() {
        return IntStream.range(0, BITS)
                .mapToObj(bit ->
                        "header BIT_%1$d exists:X-Bit-%1$d\nscore BIT_%1$d %2$s\n".formatted(bit, points(1 << bit)))
                .collect(Collectors.joining());
    }

    BigDecimal score() {
        return points(twentieths);
    }

    List<String> hits() {
        return bits().mapToObj(bit -> "BIT_" + bit).toList();
    }

    String text() {
        return bits().mapToObj(bit -> "X-Bit-" + bit + ": yes\r\n").collect(Collectors.joining())
                + "From: Someone <%s>\r\nTo: <%s>\r\nSubject: Hello\r\n\r\nHello.\r\n".formatted(sender, recipient);
    }

    private IntStream bits() {
        return IntStream.range(0, BITS).filter(bit -> (twentieths >> bit & 1) == 1);
    }

    private static BigDecimal points(int twentieths) {
        return BigDecimal.valueOf(twentieths * 5L, 2);
    }
}
