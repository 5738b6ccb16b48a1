// @ts-check
// A classic worker, because LiteRT.js cannot start in a module worker. Messages wait until the modules have loaded.
const answering = import("./engine/calls.js");

onmessage = ({ data }) =>
  answering.then(
    ({ answer }) => answer(data, (reply) => postMessage({ id: data.id, ...reply })),
    (error) =>
      postMessage({ id: data.id, error: { name: "LoadError", message: `a script did not load: ${error.message}` } }),
  );
