package dev.dusky.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.models.PoissonModel;
import dev.dusky.spi.Provider;
import java.util.List;
import org.junit.jupiter.api.Test;

class RegistryTest {
    private record Rival(String name, String description) implements Provider {}

    @Test
    void twoProvidersWithOneNameAreBothNamed() {
        assertThatThrownBy(
                        () -> new Registry<>("family", List.of(new PoissonModel(), new Rival("poisson", "Another."))))
                .hasMessageContaining(PoissonModel.class.getName())
                .hasMessageContaining(Rival.class.getName());
    }
}
