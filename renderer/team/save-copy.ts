import { saveFile } from '../host/files';
import { call } from '../host/service';
import { useSessionStore } from '../stores/session';

/** The date keeps it from replacing the open study, or an earlier copy. */
export async function saveWholeCopy(): Promise<void> {
  const name = `${useSessionStore().state?.study?.name} ${new Date().toLocaleDateString('sv')}.partum`;
  await saveFile(name, await call('team.wholeCopy', null));
}
