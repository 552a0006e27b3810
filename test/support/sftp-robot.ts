// A robot's SSH server on loopback, with SFTP over a real folder that stands for its root.
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ssh2 from "ssh2";
import { scratchFolder } from "./scratch.ts";

const { STATUS_CODE, OPEN_MODE } = ssh2.utils.sftp;
const CHANGES = ["WRITE", "REMOVE", "RENAME", "RMDIR", "MKDIR", "SETSTAT", "FSETSTAT", "SYMLINK"];
const hostKey = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "sec1", format: "pem" });

export async function startSftpRobot({ user = "lvuser", password = "" } = {}) {
  const root = scratchFolder();
  const clients = new Set();
  const robot = {
    /** Where a path on the robot is on this computer. */
    local: (path) => join(root, path),
    put(path, contents) {
      mkdirSync(dirname(robot.local(path)), { recursive: true });
      writeFileSync(robot.local(path), contents);
    },
    bytesSent: 0,
    /** Requests that would have changed something. */
    changes: [],
    /** Listed in every folder although no file system would hold them. */
    extraNames: [],
    onOpen(_path) {},
    close() {
      for (const client of clients) client.end();
      server.close();
    },
  };

  function serve(sftp) {
    const handles = [];
    const give = (id, thing) => sftp.handle(id, Buffer.from(String(handles.push(thing) - 1)));
    const entry = (filename, { mode, size, mtimeMs }) => {
      const mtime = Math.floor(mtimeMs / 1000);
      return { filename, longname: filename, attrs: { mode, size, mtime, atime: mtime } };
    };
    sftp.on("OPENDIR", (id, path) => {
      if (!existsSync(robot.local(path))) return sftp.status(id, STATUS_CODE.NO_SUCH_FILE);
      const real = readdirSync(robot.local(path)).map((name) => entry(name, statSync(robot.local(`${path}/${name}`))));
      give(id, [...real, ...robot.extraNames.map((name) => entry(name, { mode: 0o100644, size: 9, mtimeMs: 0 }))]);
    });
    sftp.on("READDIR", (id, handle) => {
      const entries = handles[handle].splice(0, 50);
      return entries.length > 0 ? sftp.name(id, entries) : sftp.status(id, STATUS_CODE.EOF);
    });
    sftp.on("OPEN", (id, path, flags) => {
      if (flags !== OPEN_MODE.READ) robot.changes.push(`OPEN ${path}`);
      if (robot.onOpen(path) === "refuse") return sftp.status(id, STATUS_CODE.PERMISSION_DENIED);
      if (!existsSync(robot.local(path))) return sftp.status(id, STATUS_CODE.NO_SUCH_FILE);
      give(id, openSync(robot.local(path)));
    });
    sftp.on("READ", (id, handle, position, length) => {
      // A server may answer with less than was asked for.
      const bytes = Buffer.alloc(Math.min(length, 20_000));
      const count = readSync(handles[handle], bytes, 0, bytes.length, position);
      robot.bytesSent += count;
      return count > 0 ? sftp.data(id, bytes.subarray(0, count)) : sftp.status(id, STATUS_CODE.EOF);
    });
    sftp.on("CLOSE", (id, handle) => {
      if (typeof handles[handle] === "number") closeSync(handles[handle]);
      handles[handle] = undefined;
      sftp.status(id, STATUS_CODE.OK);
    });
    for (const change of CHANGES) sftp.on(change, () => robot.changes.push(change));
  }

  const server = new ssh2.Server({ hostKeys: [hostKey] }, (client) => {
    clients.add(client);
    client.setNoDelay(true);
    client.on("error", () => {}).on("close", () => clients.delete(client));
    client.on("authentication", (attempt) =>
      attempt.method === "password" && attempt.username === user && attempt.password === password
        ? attempt.accept()
        : attempt.reject(["password"]),
    );
    client.on("session", (accept) => accept().on("sftp", (acceptSftp) => serve(acceptSftp())));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  return Object.assign(robot, { port, address: `127.0.0.1:${port}` });
}
