/** What a study says as it goes. */
import { type Message, msg, type Notice } from "@crcp/geometry/internal";
import type { StudyOptions } from "./options/types.js";

export type Say = (level: Notice["level"], text: string | Message, code?: string) => void;

/** A program's callbacks take text, and a host's takes the notices as data. */
export function speaker({ onNotice, onWarning }: StudyOptions, host?: (notice: Notice) => void): Say {
  return (level, text, code) => {
    if (host) host({ level, text: msg`${text}`, code });
    else (level === "doubt" ? onWarning : onNotice)?.(String(text));
  };
}
