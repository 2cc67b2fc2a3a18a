package dev.dusky.internal.providers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.InputException;
import dev.dusky.models.PoissonModel;
import dev.dusky.spi.Provider;
import java.util.List;
import org.example.Rival;
import org.junit.jupiter.api.Test;

class RegistryTest {
    private static final Provider RIVAL = new Rival("poisson", "Another.");

    @Test
    void aThirdPartysProviderWinsInEitherOrder() {
        assertThat(new Registry<>("family", List.of(new PoissonModel(), RIVAL)).all())
                .containsExactly(RIVAL);
        assertThat(new Registry<>("family", List.of(RIVAL, new PoissonModel())).all())
                .containsExactly(RIVAL);
    }

    @Test
    void twoThirdPartiesWithOneNameAreAnError() {
        assertThatThrownBy(() ->
                        new Registry<>("family", List.of(RIVAL, new PoissonModel(), new Rival("poisson", "A third."))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(Rival.class.getName() + " and " + Rival.class.getName());
    }
}
