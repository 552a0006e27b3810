import { Contributions } from "./contributions.tsx";

export const Welcome = () => (
  <main class="welcome">
    <div class="welcome-title">
      <img src="./icon.svg" alt="" width={44} height={44} />
      <div>
        <h1>Pitscope</h1>
        <p class="muted">See what your robot did, live or from a log.</p>
      </div>
    </div>
    <div class="welcome-sections">
      <Contributions to="welcome" />
    </div>
  </main>
);
