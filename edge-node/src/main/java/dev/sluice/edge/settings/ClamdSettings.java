package dev.sluice.edge.settings;
import java.time.Duration;
import java.util.Optional;
import io.smallrye.config.WithDefault;

/** The virus scanner that the content filter asks. docs/protection.md describes each setting. */
public interface ClamdSettings {
 Optional<String> url();

 @WithDefault("120s") Duration timeout();

 @WithDefault("false") boolean passWhenDown();
}
