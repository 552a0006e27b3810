// What the download of Electron needs to know of the network, and what to tell a user when it fails.
import { spawnSync } from "node:child_process";

/** From what `reg query` prints of Windows' Internet Settings. A proxy that is set by a script cannot be read there. */
export function proxyInRegistry(text) {
  if (!/ProxyEnable\s+REG_DWORD\s+0x1\b/.test(text)) return undefined;
  const setting = /ProxyServer\s+REG_SZ[ \t]+(\S+)/.exec(text)?.[1] ?? "";
  // One for every protocol, or a list such as http=a:80;https=b:80.
  return setting.includes("=") ? /(?:^|;)https=([^;]+)/.exec(setting)?.[1] : setting || undefined;
}

function systemProxy() {
  if (process.platform !== "win32") return undefined;
  const key = "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Internet Settings";
  return proxyInRegistry(spawnSync("reg", ["query", key], { encoding: "utf8" }).stdout ?? "");
}

/** The variables that send the download the way that npm's packages came. Node's own fetch would heed none of this. */
export function networkSettings(env) {
  const given = [
    env.https_proxy,
    env.HTTPS_PROXY,
    env.npm_config_https_proxy,
    env.npm_config_proxy,
    env.http_proxy,
    env.HTTP_PROXY,
  ];
  const address = given.find((each) => each && each !== "false") ?? systemProxy();
  const proxy = address && (address.includes("://") ? address : `http://${address}`);
  const authorities = env.NODE_EXTRA_CA_CERTS ?? env.npm_config_cafile;
  return {
    // A school's filter signs with a certificate that only the system knows. Older versions of Node ignore this.
    NODE_USE_SYSTEM_CA: "1",
    ...(authorities && { NODE_EXTRA_CA_CERTS: authorities }),
    ...(proxy && {
      ELECTRON_GET_USE_PROXY: "true",
      https_proxy: proxy,
      http_proxy: env.http_proxy || env.HTTP_PROXY || proxy,
      no_proxy: env.no_proxy || env.NO_PROXY || env.npm_config_noproxy || "",
    }),
  };
}

/** `errors` is what Electron's installer printed. Its own advice for this, to delete the lockfile, does not help. */
export function unpackingAdvice(errors, platform = process.platform, arch = process.arch) {
  if (platform !== "win32" || !/native binding|ERR_DLOPEN_FAILED/.test(errors)) return errors.trim();
  return (
    "The tool that unpacks it needs Microsoft's Visual C++ runtime. Install " +
    `https://aka.ms/vs/17/release/vc_redist.${arch}.exe and start again. ` +
    "If you have it already, this computer's policy blocks the tool: ask its administrator, or use Pitscope's installer."
  );
}
