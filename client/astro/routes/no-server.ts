// The server's entry in a static build, which throws the server away. It imports nothing, so such a
// build works on any version of Astro.
export {};
