package dev.sluice.tolerance.directory;

import dev.sluice.events.directory.Group;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A group as it is stored. */
@Entity
@Table(name = "user_group")
public class GroupEntity extends PanacheEntityBase {
    @Id
    public long id;

    public long domainId;
    public String name;

    public Group fact() {
        return new Group(id, domainId, name);
    }
}
