package dev.sluice.tolerance.directory;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.Domain;
import dev.sluice.events.scope.Place;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A domain or a domain alias as it is stored. */
@Entity
@Table(name = "domain")
public class DomainEntity extends PanacheEntityBase {
    @Id
    public long id;

    public long accountId;
    public String name;
    public @Nullable Long parentId;
    public Instant createdAt;
    public Instant updatedAt;

    public Domain fact() {
        return new Domain(id, accountId, new DomainName(name), parentId);
    }

    /** An alias has the place of its target, so that a key for the target reaches it. */
    public Place place() {
        return Place.domain(accountId, requireNonNullElse(parentId, id));
    }
}
