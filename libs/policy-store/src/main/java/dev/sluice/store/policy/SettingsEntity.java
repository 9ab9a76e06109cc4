package dev.sluice.store.policy;

import dev.sluice.events.settings.SettingsBlock;
import dev.sluice.events.topic.Json;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A scope's settings block, stored as the JSON that its events carry. */
@Entity
@Table(name = "settings_block")
public class SettingsEntity extends PanacheEntityBase {
    @Id
    public String scope;

    public String lane;
    public String block;

    SettingsBlock read() {
        return Json.read(block, SettingsBlock.class);
    }
}
