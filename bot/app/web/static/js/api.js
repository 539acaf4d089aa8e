// The JSON routes.

export class ApiError extends Error {
  /** `status` is 0 when nothing answered. */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

async function ask(path, options) {
  let response;
  try {
    response = await fetch(`api/${path}`, options);
  } catch (error) {
    if (options.signal?.aborted) throw error;
    throw new ApiError(0, 'Forewarn does not answer. It may have stopped.');
  }
  const body = await response.json().catch(() => null);
  options.signal?.throwIfAborted();
  if (!body) throw new ApiError(0, 'Forewarn’s answer did not arrive whole.');
  // The token may have changed under any view, and each would otherwise have to ask for it.
  if (response.status === 401 && path !== 'login') dispatchEvent(new Event('tokenneeded'));
  if (!response.ok) throw new ApiError(response.status, body.error);
  return body;
}

export const get = (path, signal) => ask(path, { signal });
export const post = (path, data = {}) => ask(path, { method: 'POST', body: JSON.stringify(data) });

export function upload(path, file, megabytes) {
  if (file.size > megabytes * 2 ** 20) throw new ApiError(413, `that file is too large: the limit is ${megabytes} MB`);
  return ask(path, { method: 'POST', body: file });
}

/** Throws once the view has been left. */
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}

export function go(path) {
  location.hash = `#/${path}`;
}
