/** The choice of whether this browser keeps the link and the key, or only this tab does. */
import { useMember } from '../ui/context.js';
import { Check } from '../ui/form.js';
import { Notice } from '../ui/layout.js';

export function SharedDevice() {
  const { settings, changeSettings, own } = useMember();
  function change(isShared: boolean): void {
    if (!own.key || own.keep(own.key, { isShared })) changeSettings({ isShared });
  }
  return (
    <>
      <Check checked={settings.isShared === true} onChange={change}>
        Other people use this device, so forget me when I close this tab
      </Check>
      {settings.isShared && (
        <Notice tone="caution">
          Next time you will need your link, and your recovery phrase or a backup of your key.
        </Notice>
      )}
    </>
  );
}
