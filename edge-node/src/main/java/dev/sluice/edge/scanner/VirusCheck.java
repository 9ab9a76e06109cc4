package dev.sluice.edge.scanner;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What clamd found.
 *
 * @param symbols to record beside the spam scanner's
 */
public record VirusCheck(@Nullable String virus, List<String> symbols) {
    public static final String UNCHECKED_SYMBOL = "SLUICE_VIRUS_UNCHECKED";
    public static final VirusCheck CLEAN = new VirusCheck(null, List.of());

    /** The message is over clamd's size limit, or passed while clamd was down. */
    public static final VirusCheck UNCHECKED = new VirusCheck(null, List.of(UNCHECKED_SYMBOL));
}
