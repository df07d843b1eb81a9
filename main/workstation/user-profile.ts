import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as z from 'zod';
import { distinctFiles } from '#main/file-identity';
import { makeFolder } from '#main/file-system';
import { dataFolder, studiesFolder } from '#main/user-folders';
import { preferencesSchema, UNNAMED, type Preferences, type StudyLocation } from '#shared/api/session';

export const STUDY_ENDING = '.partum';
const MOST_RECENT = 10;

const profileSchema = z.object({ preferences: preferencesSchema, recent: z.array(z.string()) });
type Profile = z.infer<typeof profileSchema>;

const FIRST_PROFILE: Profile = {
  preferences: { annotator: UNNAMED, blind: false, view: {} },
  recent: [],
};

export const isStudyName = (name: string): boolean => name.toLowerCase().endsWith(STUDY_ENDING);

export function locate(file: string): StudyLocation {
  return { name: isStudyName(file) ? path.parse(file).name : path.basename(file), path: file };
}

/** This user's preferences and recent studies. Losing them costs nothing, so no failure here stops work. */
export class UserProfile {
  private readonly file = path.join(dataFolder(), 'preferences.json');
  private profile = this.read();

  get preferences(): Preferences {
    return this.profile.preferences;
  }

  prefer(changes: Partial<Preferences>): void {
    const view = { ...this.preferences.view, ...changes.view };
    this.write({ ...this.profile, preferences: { ...this.preferences, ...changes, view } });
  }

  noteOpened(file: string): void {
    const recent = distinctFiles([file, ...this.profile.recent]).slice(0, MOST_RECENT);
    this.write({ ...this.profile, recent });
  }

  knownStudies(): StudyLocation[] {
    const folder = studiesFolder();
    const inFolder = existsSync(folder) ? readdirSync(folder).filter(isStudyName) : [];
    const files = [...this.profile.recent, ...inFolder.map((name) => path.join(folder, name))];
    return distinctFiles(files.filter((file) => existsSync(file))).map(locate);
  }

  private read(): Profile {
    try {
      return profileSchema.parse(JSON.parse(readFileSync(this.file, 'utf8')));
    } catch {
      return FIRST_PROFILE;
    }
  }

  private write(profile: Profile): void {
    this.profile = profile;
    try {
      makeFolder(path.dirname(this.file), 0o700);
      writeFileSync(`${this.file}.${process.pid}`, JSON.stringify(profile, null, 2));
      renameSync(`${this.file}.${process.pid}`, this.file);
    } catch {
      // They still hold until the program ends.
    }
  }
}
